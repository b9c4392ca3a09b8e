import type { Conventions } from '../types';

const NAMES = ['webpack.config', '.webpack/webpack.config', '.webpack/webpackfile'];
const EXTENSIONS = ['js', 'mjs', 'cjs', 'ts', 'cts', 'mts', 'babel.js'];

/** As webpack-cli 7 has them. */
export const webpackCommand: Conventions = {
  configFiles: NAMES.flatMap((name) => EXTENSIONS.map((extension) => `${name}.${extension}`)),
  variables: {},
  envFor: (how): Record<string, true> =>
    how === 'watch' ? { WEBPACK_WATCH: true } : { WEBPACK_BUNDLE: true, WEBPACK_BUILD: true },
  extendsFrom: 'working directory',
  defaults() {
    const { NODE_ENV = '' } = process.env;
    return ['development', 'production', 'none'].includes(NODE_ENV) ? { mode: NODE_ENV } : {};
  },
};
