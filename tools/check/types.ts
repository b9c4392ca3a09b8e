import type { BundlerName } from '../../core/bundler/types';
import type { Config, InstalledBundler } from '../testing/bundlers/types';

/** The name in front of the command's errors. */
export const COMMAND = 'ploadin check';

/** How a bundler's own command finds and reads a configuration. */
export interface Conventions {
  readonly packageName: string;
  /** The files that it looks for, in order. */
  readonly configFiles: readonly string[];
  /** What it adds to the environment's variables, where they are not set. */
  readonly variables: Readonly<Record<string, string>>;
  /** What it adds to the `env` that a configuration function gets. */
  envFor(driver: 'run' | 'watch'): Record<string, true>;
  /** What a relative path in `extends` starts from. */
  readonly extendsFrom: 'file' | 'working directory';
  /** Its own values for what a configuration leaves out. */
  defaults(): Config;
}

/** What the command needs to know of the bundlers. */
export interface Toolbox {
  readonly conventions: Readonly<Record<BundlerName, Conventions>>;
  find(packageName: string): InstalledBundler | undefined;
}

/** What a user gives to the configuration. */
export interface ConfigArguments {
  readonly env: Readonly<Record<string, unknown>>;
  readonly mode: string | undefined;
}
