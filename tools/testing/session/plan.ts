import type { CacheChoice } from '../bundlers/types';
import type { ConfigFactory } from '../types';

/** The author's function, the module that exports it, or a project's own configuration file with the program that loads it. */
export type ConfigSource =
  | { readonly factory: ConfigFactory }
  | { readonly module: string }
  | { readonly own: object; readonly env: NodeJS.ProcessEnv; readonly program: string };

/** Changes to a build that must not change what a sound plugin emits, or that show what does. */
export interface Disturbance {
  /** The order, by path, in which files that are built side by side reach their loaders. */
  readonly order?: 'ascending' | 'descending';
  /** Adds a statement to each of the bundler's own chunks. */
  readonly marksChunks?: boolean;
  /** The ids of plugins to build without. */
  readonly without?: readonly string[];
  /** The id of a plugin of `ploadin/compat` that gets the setting `stateful`. */
  readonly stateful?: string;
}

/** What one compiler is to do. Unless `config` is a function, it can be sent to a process. */
export interface Plan extends Disturbance {
  readonly config: ConfigSource;
  readonly folder: string;
  /** `run` and `watch` are as the bundler's command does them; `project` is for `createProject`. */
  readonly how: 'run' | 'watch' | 'project';
  readonly cache?: CacheChoice;
  /** A temporary folder that gets the assets in place of the output folder. */
  readonly hidesOutputIn?: string;
  /** Whether the outcome tells which modules there were, and which files were read. */
  readonly listsInputs?: boolean;
  /** Whether those inputs also have what its process has read. */
  readonly isObserved?: boolean;
  /** Environment variables to set before the configuration is loaded. */
  readonly variables?: Readonly<Record<string, string>>;
}

/** When a build counts as never ending. */
export interface TimeLimits {
  readonly limitMs: number;
  /** Sooner, if its process shows no sign of work for this long. */
  readonly stallMs?: number;
  /** What a user raises to wait longer. */
  readonly setting: string;
}
