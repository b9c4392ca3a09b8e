import type { BundlerName } from '../../core/bundler/types';

/** File contents by path, relative to the project's folder. */
export type Files = Readonly<Record<string, string | Uint8Array>>;

/** Like `Files`, where `null` deletes. */
export type Edit = Readonly<Record<string, string | Uint8Array | null>>;

/** Makes a configuration with new plugin instances. The kit fills in context, output and cache. */
export type ConfigFactory<Exports = Record<string, unknown>> = (
  bundler: BundlerName,
  project: {
    /** The project's folder. */
    readonly folder: string;
    /** What the bundler's package exports. */
    readonly exports: Exports;
  },
) => object | Promise<object>;

/** What `createProject` takes. */
export interface ProjectOptions<Exports = Record<string, unknown>> {
  /** The sources. */
  files: Files;
  /**
   * The path or URL of a module whose default export makes the configuration: each compiler then
   * has a process of its own. Or that function itself, which is called anew for each compiler.
   */
  config: string | URL | ConfigFactory<Exports>;
  /** Milliseconds after which a build counts as never ending. 30,000 unless set. */
  timeout?: number;
  /** A folder to use and keep, with its cache, in place of a temporary one. */
  folder?: string;
}

/** What a build gave. */
export interface BuildResult {
  /** Each output file as text, by name. */
  assets: Record<string, string>;
  /** Each output file as bytes, by name. */
  bytes: Record<string, Buffer>;
  /** The error messages. */
  errors: string[];
  /** The warning messages. */
  warnings: string[];
}

/** A project that is built in watch mode, on a persistent cache. */
export interface Project {
  /** Where the sources lie. */
  readonly folder: string;
  /** Builds. A second call builds again with the same compiler. */
  build(): Promise<BuildResult>;
  /** Changes files and gives the watch build that follows, or the last if none of them is watched. */
  edit(files: Edit): Promise<BuildResult>;
  /** Closes the compiler, makes the changes if any, and builds with a new one on the same cache. */
  restart(files?: Edit): Promise<BuildResult>;
  /** Closes the compiler and removes the temporary folder. */
  close(): Promise<void>;
}

/** One of the things that `checkPlugin` checks. */
export type Check = 'build' | 'repeatable' | 'warm-cache' | 'watch' | 'bundlers-agree';

/** A bundler's name, or `{ package }` for one that is installed under an alias. */
export type BundlerChoice = BundlerName | { package: string };

/** What `checkPlugin` takes. */
export interface CheckOptions<Exports = Record<string, unknown>> extends Omit<
  ProjectOptions<Exports>,
  'folder'
> {
  /** Changes to make one after another in watch mode. Without them, the kit makes its own. */
  edits?: readonly Edit[];
  /** The bundlers to run. All that are installed unless set. */
  bundlers?: readonly BundlerChoice[];
  /** Checks to leave out. */
  skip?: readonly Check[];
  /** Assets to leave out: names, globs or regular expressions. */
  ignore?: readonly (string | RegExp)[];
}

/** A fault that `checkPlugin` found. */
export interface Problem {
  /** The check that failed. */
  check: Check;
  /** Where it failed. For `bundlers-agree`, the second of the two. */
  bundler: BundlerName;
  /** The asset that differs, if that is the fault. */
  asset?: string;
  /** The plugin without which the problem goes, if there is one. */
  plugin?: string;
  /** What was done to the files before the problem showed, if anything. */
  edit?: string;
  /** Other checks that the same fault fails. */
  alsoFails?: Check[];
  /** What was done, the first lines that differ, and the usual cause. */
  message: string;
}
