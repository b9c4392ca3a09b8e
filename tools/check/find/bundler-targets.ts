/** Configurations that a bundler's own command would load. */
import { readFileSync, realpathSync } from 'node:fs';
import { basename } from 'node:path';
import type { BundlerName } from '../../../core/bundler/types';
import { problem } from '../../../core/helpers/errors';
import { findBundler, PACKAGES } from '../../testing/bundlers/find';
import type { InstalledBundler } from '../../testing/bundlers/types';
import { readEnv, type Arguments } from '../arguments';
import { conventions } from '../bundlers/conventions';
import { COMMAND } from '../types';
import { optionIn, type ScriptCall } from './build-script';
import { fileNamedIn, isFile, noConfiguration, notInstalled, type Target } from './target';

const NAMES = Object.keys(conventions) as BundlerName[];
/** The bundlers, by the names of their commands. */
export const BUNDLER_OF: Record<string, BundlerName> = {
  webpack: 'webpack',
  'webpack-cli': 'webpack',
  rspack: 'rspack',
};

export function usualFiles(): string[] {
  return NAMES.flatMap((name) => usualFileOf(name) ?? []);
}

export function forBundlerFile(file: string, args: Arguments): Target[] {
  const [bundler] = installed([args.bundler ?? meantBy(file)], args, file);
  return [{ env: args.env, mode: args.mode, bundler: bundler!, file: realpathSync(file) }];
}

/** Each bundler that has a configuration: the one that the `build` script names, or else its usual one. */
export function forBundlers(args: Arguments, call: ScriptCall | undefined): Target[] {
  const scripted = call && BUNDLER_OF[call.program];
  const named = scripted && fileNamedIn(call);
  const fileOf = (name: BundlerName): string | undefined =>
    (name === scripted && named) || usualFileOf(name);
  const [anyFile] = NAMES.flatMap((name) => fileOf(name) ?? []);
  if (anyFile === undefined) throw noConfiguration();

  const bundlers = installed(args.bundler ? [args.bundler] : NAMES.filter(fileOf), args, anyFile);
  return bundlers.map((bundler) => {
    const file = fileOf(bundler.name) ?? anyFile;
    const target = { env: args.env, mode: args.mode, bundler, file: realpathSync(file) };
    if (file !== named) return target;
    const [nodeEnv] = optionIn(call!.args, '--node-env', '--config-node-env');
    return {
      ...target,
      env: { ...readEnv(optionIn(call!.args, '--env')), ...args.env },
      mode: args.mode ?? optionIn(call!.args, '--mode').at(-1),
      call: { ...call!, variables: { ...call!.variables, ...(nodeEnv && { NODE_ENV: nodeEnv }) } },
    };
  });
}

function installed(
  wanted: BundlerName[],
  { bundler }: Arguments,
  file: string,
): InstalledBundler[] {
  const find = (names: readonly BundlerName[]): InstalledBundler[] =>
    names.flatMap((name) => findBundler(PACKAGES[name]) ?? []);
  let found = find(wanted);
  // rspack also reads what was written for webpack.
  if (found.length === 0 && !bundler && meantBy(file) === 'webpack') found = find(['rspack']);
  if (found.length > 0) return found;
  const packageName = PACKAGES[wanted[0]!];
  if (find(NAMES).length > 0) throw notInstalled(wanted[0]!, packageName);
  throw problem(COMMAND, `No bundler is installed. Run "npm install -D ${packageName}".`);
}

function usualFileOf(name: BundlerName): string | undefined {
  return conventions[name].configFiles.find(isFile);
}

function meantBy(file: string): BundlerName {
  const [named] = /webpack|rspack/.exec(basename(file)) ?? [];
  return (
    (named as BundlerName) ??
    (readFileSync(file, 'utf8').includes('@rspack/') ? 'rspack' : 'webpack')
  );
}
