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
  /** Which one it is. */
  readonly name: BundlerName;
  /** Its real version. */
  readonly version: string;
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
  /** Logs a line that is shown on request. */
  log(...args: unknown[]): void;
  /** Logs a line that is shown when debugging. */
  debug(...args: unknown[]): void;
}

/** The native compiler. Cast it to your bundler's own type to reach the rest. */
export interface Compiler {
  /** The project's folder. */
  readonly context: string;
  /** The output folder. */
  readonly outputPath: string;
  /** Whether it is watching. */
  readonly watchMode: boolean;
  /** The configuration. */
  readonly options: { readonly mode?: 'development' | 'production' | 'none' };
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

/** The native compilation. Cast it to your bundler's own type to reach the rest. */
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

/** The native result of a build. */
export interface Stats {
  /** The build. */
  readonly compilation: Compilation;
  /** When it began, in milliseconds since 1970. */
  readonly startTime?: number;
  /** When it ended, in milliseconds since 1970. */
  readonly endTime?: number;
  /** Whether it has errors. */
  hasErrors(): boolean;
  /** Whether it has warnings. */
  hasWarnings(): boolean;
}
