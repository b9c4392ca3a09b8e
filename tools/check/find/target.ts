import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { problem } from '../../../core/helpers/errors';
import type { InstalledBundler } from '../../testing/bundlers/types';
import type { Framework } from '../frameworks/types';
import { COMMAND, type ConfigArguments } from '../types';
import { optionIn, type ScriptCall } from './build-script';

/** A configuration file, and what is to build it. */
export interface Target extends ConfigArguments {
  readonly bundler: InstalledBundler;
  readonly file: string;
  readonly framework?: Framework;
  /** The call in the `build` script that it comes from. */
  readonly call?: ScriptCall;
}

export function namedIn(call: ScriptCall | undefined): string | undefined {
  return call && optionIn(call.args, '--config', '-c')[0];
}

export function fileNamedIn(call: ScriptCall | undefined): string | undefined {
  const file = namedIn(call);
  if (file === undefined || isFile(file)) return file;
  const remedy = 'Correct the script, or give --config <file>.';
  throw problem(
    COMMAND,
    `The "build" script names ${resolve(file)}, which is not a file. ${remedy}`,
  );
}

export function isFile(path: string): boolean {
  return Boolean(statSync(path, { throwIfNoEntry: false })?.isFile());
}

export function notInstalled(name: string, packageName: string): Error {
  return problem(COMMAND, `${name} is not installed. Run "npm install -D ${packageName}".`);
}

export function noConfiguration(): Error {
  const usual = 'webpack.config.js or rspack.config.js';
  const remedy =
    "Run it in your project's folder, or give --config <file>. To check any other build, run " +
    '"ploadin check -- <command>".';
  return problem(COMMAND, `${process.cwd()} has no configuration, such as ${usual}. ${remedy}`);
}
