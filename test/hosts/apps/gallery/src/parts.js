import * as stylex from '@stylexjs/stylex';
import icon from '~icons/eva/star-fill?width=15&height=15';
import { look } from './look/look.js';
import shape from './shape.svg';

const styles = stylex.create({ box: { width: 12 } });

export const parts = `
  <p id="unocss" class="w-11px"></p>
  <p id="stylex" class="${stylex.props(styles.box).className}"></p>
  <p id="linaria" class="${look}"></p>
  <p id="lazy"></p>
  <p id="icons">${icon}</p>
  <svg width="100" height="100"><use id="sprite" href="${shape}" /></svg>`;
