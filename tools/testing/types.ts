import type { BundlerName } from '../../core/bundler/types';

/** File contents by path, relative to the project's folder. */
export type Files = Readonly<Record<string, string | Uint8Array>>;

/** New contents by path. `null` deletes a file. */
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
  /** The content of each source file, by its path. */
  files: Files;
  /**
   * The path or URL of a module whose default export makes the configuration. Each compiler then
   * has a process of its own. You may also pass that function itself, but then all builds share a
   * process, and findings in top-level variables go unnoticed.
   */
  config: string | URL | ConfigFactory<Exports>;
  /** The milliseconds after which a build is given up. The default is 30,000. */
  timeout?: number;
  /** A folder to use in place of a temporary one. It is kept, with its cache. */
  folder?: string;
  /** With `false`, there is no watcher, and each build is a single run of a new compiler. */
  watch?: boolean;
  /** With `false`, there is no persistent cache, and each new compiler makes a clean build. */
  cache?: boolean;
}

/** The output and the messages of one build. */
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

/** A project that a test builds. By default it has a watcher and a persistent cache. */
export interface Project {
  /** The folder that has the source files. */
  readonly folder: string;
  /**
   * Builds the project and starts to watch it. A second call builds again with the same compiler.
   */
  build(): Promise<BuildResult>;
  /**
   * Changes files, and gives the watch build that follows. If the build watches none of those
   * files, it gives the last build.
   */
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
  'folder' | 'watch' | 'cache'
> {
  /** Changes to make one after another in watch mode. By default, the kit makes its own. */
  edits?: readonly Edit[];
  /** The bundlers to run. The default is all that are installed. */
  bundlers?: readonly BundlerChoice[];
  /** Checks to leave out. */
  skip?: readonly Check[];
  /** Assets to leave out: names, globs or regular expressions. */
  ignore?: readonly (string | RegExp)[];
}

/** Something that differs between two builds, but ships nothing wrong. */
export interface Note {
  /** The check that showed it. */
  check: Check;
  /** The bundler that it showed on. */
  bundler: BundlerName;
  /** What differs, and why that is no fault. */
  message: string;
}

/** What `checkPlugin` has found. */
export interface CheckResult {
  /** The faults. The list is empty if the plugin is sound. */
  problems: Problem[];
  /** What differs but ships nothing wrong. It is only there if there is any. */
  notes?: Note[];
}

/** A fault that `checkPlugin` found. */
export interface Problem {
  /** The check that failed. */
  check: Check;
  /** The bundler that the check failed on. For `bundlers-agree`, it is the second of the two. */
  bundler: BundlerName;
  /** The asset that differs, if that is the fault. */
  asset?: string;
  /** The plugin without which the problem disappears, if there is one. */
  plugin?: string;
  /** The file or the package that reads something without declaring it, if that is the fault. */
  reader?: string;
  /** What was done to the files before the problem showed, if anything. */
  edit?: string;
  /** Other checks that the same fault fails. */
  alsoFails?: Check[];
  /** What was done, the first lines that differ, and the usual cause. */
  message: string;
}
