import { css } from '@linaria/core';

export const look = css`
  width: 14px;
`;
