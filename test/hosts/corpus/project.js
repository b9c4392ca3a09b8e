// What the kit's test and establish.js share: a case as a module, and where it runs.
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

const path = fileURLToPath(new URL('cases.cjs', import.meta.url));

export const PACKAGES = fileURLToPath(new URL('../node_modules', import.meta.url));
export const VERDICTS = fileURLToPath(new URL('verdicts.json', import.meta.url));

export const CASES = Object.entries(createRequire(path)(path)).map(([name, it]) => ({
  ...it,
  name,
  files: { ...it.files, ...it.more },
  bundlers: ['webpack', 'rspack'].filter((bundler) => !it.skips?.[bundler]),
  /** The code of a module whose export is the kit's `config`. */
  module: `module.exports = async (...given) => ({
    entry: './index.js',
    ...(await require(${JSON.stringify(path)})[${JSON.stringify(name)}].config(...given)),
  });`,
}));
