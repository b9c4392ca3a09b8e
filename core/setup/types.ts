import type { SourceMap } from '../bundler/loader-types';
import type { Bundler, Compilation, Compiler, JsonValue, Logger, Stats } from '../bundler/types';

type Awaitable<Value> = Value | Promise<Value>;

/** One call of `record`. */
export interface ModuleRecord<Data = JsonValue> {
  /** The module's absolute path with its query and fragment, or a virtual module's id. */
  resource: string;
  /** What was recorded. */
  data: Data;
}

/** A test of a path or a query, as in the bundler's own rules. A string matches a prefix. */
export type Condition = string | RegExp | ((value: string) => boolean) | readonly Condition[];

/** Which modules an instance's loader gets. */
export interface Rule {
  /** Paths that must match. */
  test?: Condition;
  /** Paths that must match too. */
  include?: Condition;
  /** Paths that must not match. */
  exclude?: Condition;
  /** Queries that must match. */
  resourceQuery?: Condition;
  /** Runs the loader before or after the ordinary ones. */
  enforce?: 'pre' | 'post';
  /** Skips modules whose content lacks this substring or pattern. It never skips `pitch`. */
  code?: string | RegExp;
  /** For `context.getOptions()`, or for the worker. */
  options?: object;
  /** The path or URL of a module whose default export runs in a thread, in place of `loader`. */
  worker?: string | URL;
}

/** The default export of a rule's `worker`. */
export type WorkerTransform<Data = JsonValue, Options = Record<string, unknown>> = (input: {
  code: string;
  resource: string;
  options: Options;
}) => Awaitable<{ code?: string; map?: SourceMap | string | null; data?: Data } | undefined>;

/** A chunk of the output. */
export interface Chunk<Data = JsonValue> {
  /** Its name, if it has one. */
  readonly name: string | undefined;
  /** Its files. */
  readonly files: string[];
  /** The records of its modules, in import order. */
  readonly records: ModuleRecord<Data>[];
}

/** What an `onAssets` callback gets. */
export interface Assets<Data = JsonValue> {
  /** The instance's records of exactly the modules in this build, by resource, then call order. */
  readonly records: ModuleRecord<Data>[];
  /** The chunks, sorted by name. */
  readonly chunks: Chunk<Data>[];
  /** The names of the assets so far, sorted. */
  readonly names: string[];
  /** The native compilation. */
  readonly compilation: Compilation;
  /** An asset's content: a string, or a Buffer if it is not UTF-8. */
  readonly read: (name: string) => string | Buffer;
  /** Adds an asset. Fills in `[contenthash]` or `[contenthash:8]`, and returns the name. */
  readonly emit: (name: string, content: string | Uint8Array) => string;
  /** Replaces an asset's content. Its source map is kept if text is only added around it. */
  readonly update: (
    name: string,
    content: string | Uint8Array | ((old: string | Buffer) => string | Uint8Array),
  ) => void;
  /** Takes an asset out of the output. */
  readonly remove: (name: string) => void;
  /** Adds a warning to the build. */
  readonly warn: (warning: string | Error) => void;
  /** Fails the build. */
  readonly error: (error: string | Error) => void;
}

/** When an `onAssets` callback runs: first, after minifying, or after names are hashed. */
export type AssetStage = 'add' | 'optimize' | 'final';

/** A new request, an external, or `undefined` to leave the import alone. */
export type Resolution = string | { external: string } | undefined;

/** What `setup` gets. Callbacks may be async; one that throws fails that build. */
export interface Build<Data = JsonValue> {
  /** The bundler that runs this compiler. */
  readonly bundler: Bundler;
  /** The native compiler. */
  readonly compiler: Compiler;
  /** The compiler's logger, under the class's name. */
  readonly logger: Logger;
  /** Adds this instance's loader for the modules that match. */
  readonly rule: (rule: Rule) => void;
  /** Runs before each build, and ends before any loader runs. Gets absolute paths. */
  readonly onStart: (
    callback: (files: { changed: string[]; removed: string[] }) => unknown,
  ) => void;
  /** Runs once per build, when its assets exist. Never for a child compiler. */
  readonly onAssets: (
    callback: (assets: Assets<Data>) => unknown,
    options?: { stage?: AssetStage },
  ) => void;
  /** Runs after each build. */
  readonly onEnd: (callback: (result: { stats: Stats }) => unknown) => void;
  /** Runs once when the compiler or its watcher closes. */
  readonly onClose: (callback: () => unknown) => void;
  /**
   * Redirects the imports whose request equals a string or matches a RegExp. A callback that
   * returns a promise must be declared `async`. An entry has no `importer`.
   */
  readonly resolve: (
    filter: string | RegExp,
    callback: (found: {
      request: string;
      importer: string | undefined;
    }) => Awaitable<Resolution | void>,
  ) => void;
  /** Serves a module that has no file. Its code may derive from all of the build's records. */
  readonly virtual: (
    id: string,
    generate: (source: {
      readonly records: ModuleRecord<Data>[];
      readonly addDependency: (path: string) => void;
    }) => Awaitable<string>,
  ) => void;
  /** Asks a watching compiler for a new build. */
  readonly invalidate: () => void;
}
