import { css } from '@linaria/core';
import { width } from './theme.js';

export const look = css`
  width: ${width}px;
  background: url(./dot.svg);
`;
