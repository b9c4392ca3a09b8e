import { rspackCommand } from './rspack';
import { webpackCommand } from './webpack';

export const conventions = { webpack: webpackCommand, rspack: rspackCommand };
