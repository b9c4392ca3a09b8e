/** What a plugin's author meets of the bundler: the members that every supported one has. */

/** What `JSON.parse` can return. */
export type JsonValue =
  | string
  | number
  | boolean
  | null
  | readonly JsonValue[]
  | { readonly [key: string]: JsonValue | undefined };

/** The name of a supported bundler. */
export type BundlerName = 'webpack' | 'rspack';

/** The bundler that runs a build. */
export interface Bundler {
  /** Which bundler it is. */
  readonly name: BundlerName;
  /** The bundler's own version. On rspack it is not that of the webpack which rspack imitates. */
  readonly version: string;
}

/** What a compiler builds for. Plugins of a framework tell its compilers apart by this. */
export interface Environment {
  /** The configuration's `name`, if it has one. */
  readonly name: string | undefined;
  /** The configuration's `mode`. It is `'production'` if the configuration has none. */
  readonly mode: 'development' | 'production' | 'none';
  /** Where the output runs, going by the configuration's `target`. */
  readonly platform: 'browser' | 'node' | 'worker';
}

/** A tap's name, alone or with its place among the hook's other taps. */
export type TapOptions = string | { name: string; stage?: number; before?: string };

/** A bundler hook. */
export interface Hook<Args extends unknown[]> {
  /** Adds a synchronous callback. */
  tap(options: TapOptions, callback: (...args: Args) => void): void;
}

/** A bundler hook that waits for its callbacks. */
export interface AwaitedHook<Args extends unknown[]> extends Hook<Args> {
  /** Adds a callback that returns a promise. */
  tapPromise(options: TapOptions, callback: (...args: Args) => Promise<void>): void;
}

/** The bundler's logger. */
export interface Logger {
  /** Logs an error. It does not fail the build. */
  error(...args: unknown[]): void;
  /** Logs a warning. */
  warn(...args: unknown[]): void;
  /** Logs a line that is shown by default. */
  info(...args: unknown[]): void;
  /** Logs a line that is shown only if the logging level is `'log'` or `'verbose'`. */
  log(...args: unknown[]): void;
  /** Logs a line that is shown only if debug logging is on for this logger. */
  debug(...args: unknown[]): void;
}

/**
 * The members of the bundler's compiler that plugins use most. To get its full type, override
 * `apply` and give the parameter the bundler's own `Compiler` type.
 */
export interface Compiler {
  /** The project's folder. */
  readonly context: string;
  /** The output folder. */
  readonly outputPath: string;
  /** Whether the compiler is watching. It is still false during `setup`. */
  readonly watchMode: boolean;
  /** The configuration. */
  readonly options: {
    /** The build's mode. */
    readonly mode?: 'development' | 'production' | 'none';
    /** The output's settings. Their defaults are filled in after `setup`. */
    readonly output: {
      /** The output folder. */
      readonly path?: string;
      /** The start of each output file's URL. */
      readonly publicPath?: string | ((...args: never[]) => string);
      /** The names of entries' files. */
      readonly filename?: string | ((...args: never[]) => string);
      /** The names of lazy chunks' files. */
      readonly chunkFilename?: string | ((...args: never[]) => string);
      /** A name that keeps this build's globals apart from those of other builds. */
      readonly uniqueName?: string;
      /** Whether the output is made of ES modules. */
      readonly module?: boolean;
    };
  };
  /** The hooks that plugins use most. */
  readonly hooks: {
    readonly thisCompilation: Hook<[Compilation]>;
    readonly compilation: Hook<[Compilation]>;
    readonly emit: AwaitedHook<[Compilation]>;
    readonly done: AwaitedHook<[Stats]>;
    readonly shutdown: AwaitedHook<[]>;
  };
  /** A logger that writes to the terminal. */
  getInfrastructureLogger(name: string): Logger;
}

/** The members of the bundler's compilation that plugins use most. */
export interface Compilation {
  /** The build's errors. */
  readonly errors: Error[];
  /** The build's warnings. */
  readonly warnings: Error[];
  /** Files to watch. */
  readonly fileDependencies: { add(path: string): unknown };
  /** Folders to watch. */
  readonly contextDependencies: { add(path: string): unknown };
  /** Paths to watch for being created. */
  readonly missingDependencies: { add(path: string): unknown };
}

/** The bundler's result of one build. */
export interface Stats {
  /** The compilation of this build. */
  readonly compilation: Compilation;
  /** When the build began, in milliseconds since 1970. */
  readonly startTime?: number | undefined;
  /** When the build ended, in milliseconds since 1970. */
  readonly endTime?: number | undefined;
  /** Whether the build has errors. */
  hasErrors(): boolean;
  /** Whether the build has warnings. */
  hasWarnings(): boolean;
  /** Describes the build as data. It takes the bundler's `stats` options. */
  toJson(options?: object | string | boolean): StatsJson;
  /** Describes the build for a terminal. It takes the bundler's `stats` options. */
  toString(options?: object | string | boolean): string;
}

/** What `stats.toJson` gives. The options decide which parts are there. */
export interface StatsJson {
  /** The build's hash. */
  hash?: string;
  /** How many milliseconds the build took. */
  time?: number;
  /** The output folder. */
  outputPath?: string;
  /** The start of each output file's URL. */
  publicPath?: string;
  /** The output files. */
  assets?: { name: string; size: number }[];
  /** The chunks. */
  chunks?: { names?: string[]; files?: string[]; size: number }[];
  /** The modules. */
  modules?: { name?: string; size?: number }[];
  /** The files of each entry. */
  entrypoints?: Record<string, { assets?: { name: string; size?: number }[] }>;
  /** The errors. */
  errors?: { message: string; moduleName?: string }[];
  /** The warnings. */
  warnings?: { message: string; moduleName?: string }[];
}
