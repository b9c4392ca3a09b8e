import { readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import type { BundlerName } from '../../core/bundler/types';
import { problem } from '../../core/helpers/errors';
import type { InstalledBundler } from '../testing/bundlers/types';
import type { Arguments } from './arguments';
import { COMMAND, type Toolbox } from './types';

/** A configuration file, and the bundler that is to build it. */
export interface Target {
  readonly bundler: InstalledBundler;
  readonly file: string;
}

/** What to check in the working directory: each bundler that has a configuration there. */
export function findTargets(
  { config, bundler }: Arguments,
  { conventions, find }: Toolbox,
): Target[] {
  const names = Object.keys(conventions) as BundlerName[];
  const isFile = (path: string): boolean =>
    Boolean(statSync(path, { throwIfNoEntry: false })?.isFile());
  const fileOf = (name: BundlerName): string | undefined =>
    conventions[name].configFiles.find(isFile);
  const [anyFile] = config === undefined ? names.flatMap((name) => fileOf(name) ?? []) : [config];
  if (anyFile === undefined) {
    const usual = names.map((name) => `${name}.config.js`).join(' or ');
    const remedy = "Run it in your project's folder, or give --config <file>.";
    throw problem(COMMAND, `${process.cwd()} has no configuration, such as ${usual}. ${remedy}`);
  }
  if (!isFile(anyFile)) {
    throw problem(COMMAND, `The configuration ${resolve(anyFile)} is no file. Correct --config.`);
  }

  const installed = (wanted: readonly BundlerName[]): InstalledBundler[] =>
    wanted.flatMap((name) => find(conventions[name].packageName) ?? []);
  const wanted = bundler ? [bundler] : config ? [meantBy(config)] : names.filter(fileOf);
  let found = installed(wanted);
  // rspack also reads what was written for webpack.
  if (found.length === 0 && !bundler && meantBy(anyFile) === 'webpack')
    found = installed(['rspack']);
  if (found.length === 0) {
    const { packageName } = conventions[wanted[0]!];
    const cause =
      installed(names).length > 0 ? `${wanted[0]} is not installed` : 'No bundler is installed';
    throw problem(COMMAND, `${cause}. Run "npm install -D ${packageName}".`);
  }
  return found.map((it) => ({
    bundler: it,
    file: realpathSync(config ?? fileOf(it.name) ?? anyFile),
  }));
}

function meantBy(file: string): BundlerName {
  const [named] = /webpack|rspack/.exec(basename(file)) ?? [];
  return (
    (named as BundlerName) ??
    (readFileSync(file, 'utf8').includes('@rspack/') ? 'rspack' : 'webpack')
  );
}
