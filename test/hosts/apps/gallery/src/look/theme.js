import { unit } from './unit.js';

export const width = unit + 10;
