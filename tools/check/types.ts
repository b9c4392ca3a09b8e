import type { Config } from '../testing/bundlers/types';
import type { Mirror } from './copy/mirror';

/** The name in front of the command's errors. */
export const COMMAND = 'ploadin check';

/** How a bundler's own command finds and reads a configuration. */
export interface Conventions {
  /** The files that it looks for, in order. */
  readonly configFiles: readonly string[];
  /** What it adds to the environment's variables, where they are not set. */
  readonly variables: Readonly<Record<string, string>>;
  /** What it adds to the `env` that a configuration function gets. */
  envFor(how: 'run' | 'watch'): Record<string, true>;
  /** What a relative path in `extends` starts from. */
  readonly extendsFrom: 'file' | 'working directory';
  /** Its own values for what a configuration leaves out. */
  defaults(): Config;
}

/** What a user gives to the configuration. */
export interface ConfigArguments {
  readonly env: Readonly<Record<string, unknown>>;
  readonly mode: string | undefined;
}

/** What a compiler's process is told of a project's own configuration. */
export interface OwnConfig extends ConfigArguments {
  /** In the copy, unless it belongs to a package. */
  readonly file: string;
  readonly mirror: Mirror;
  /** The package of the framework that loads it, if one does. */
  readonly framework: string | undefined;
  /** The arguments that the project's `build` script gives that framework. */
  readonly args: readonly string[];
}
