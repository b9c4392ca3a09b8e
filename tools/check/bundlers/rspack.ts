import type { Conventions } from '../types';

/** As `rspack build` of @rspack/cli 2 has them. */
export const rspackCommand: Conventions = {
  configFiles: ['ts', 'js', 'mts', 'mjs', 'cts', 'cjs'].map((it) => `rspack.config.${it}`),
  variables: { NODE_ENV: 'production' },
  envFor: (how): Record<string, true> =>
    how === 'watch' ? { RSPACK_WATCH: true } : { RSPACK_BUNDLE: true, RSPACK_BUILD: true },
  extendsFrom: 'file',
  defaults: () => ({ mode: 'production', devtool: false }),
};
