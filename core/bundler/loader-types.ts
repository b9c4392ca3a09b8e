import type { Environment, Logger } from './types';

/** A version 3 source map. */
export interface SourceMap {
  /** The version of the format, which is always 3. */
  version: number;
  /** The paths of the original files. */
  sources: readonly (string | null)[];
  /** The encoded positions. */
  mappings: string;
  /** The original names. */
  names?: readonly string[];
  /** The text of each original file. */
  sourcesContent?: readonly (string | null)[];
  /** The name of the generated file. */
  file?: string | null;
  /** A prefix for each path in `sources`. */
  sourceRoot?: string;
}

/**
 * What a loader returns. `map` describes this loader's change alone. `undefined` leaves the module
 * as it is.
 */
export type LoaderResult =
  | string
  | Buffer
  | { code: string | Buffer; map?: SourceMap | string | null; meta?: unknown }
  | undefined;

/** Ends a loader. A map is handed on as it is, and is not composed with the incoming map. */
export type LoaderCallback = (
  error?: Error | null,
  content?: string | Buffer,
  map?: SourceMap | string | null,
  meta?: unknown,
) => void;

/** An item for a rule's `use`. */
export interface LoaderEntry {
  /** The path of the loader file. */
  loader: string;
  /** Links the item to its instance. Do not read or change it. */
  options: Record<string, unknown>;
  /** The numbers of the class and the instance, for 1.x plugins. It is not enumerable. */
  readonly query: { classId: number; instanceId: number | undefined };
}

/** The first argument of `loader` and `pitch`. It behaves the same on both bundlers. */
export interface LoaderContext<Options = Record<string, unknown>> {
  /** The module's path, query and fragment. A `#` or `?` in the path is escaped. */
  readonly resource: string;
  /** The module's absolute path, or the id of a virtual module. */
  readonly resourcePath: string;
  /** The module's query with its `?`, or an empty string. */
  readonly resourceQuery: string;
  /** The module's fragment with its `#`, or an empty string. */
  readonly resourceFragment: string;
  /** How the bundler will read the loaders' result, such as `'javascript/auto'` or `'json'`. */
  readonly moduleType: string;
  /** The module's layer, if it is in one. */
  readonly layer: string | undefined;
  /** The folder that the module is in. */
  readonly context: string;
  /** The project's folder. */
  readonly rootContext: string;
  /** The resource with all of its loaders, separated by `!`. */
  readonly request: string;
  /** The resource with this loader and the loaders to its right. */
  readonly currentRequest: string;
  /** The resource with the loaders to the right of this one. */
  readonly remainingRequest: string;
  /** The loaders to the left of this one. */
  readonly previousRequest: string;
  /** The configuration's `mode`. It is `'production'` if the configuration has none. */
  readonly mode: 'development' | 'production' | 'none';
  /** The name, the mode and the platform of the compiler. It is the same as `build.env`. */
  readonly env: Environment;
  /** Whether the build wants source maps. */
  readonly sourceMap: boolean;
  /** The kind of target, such as `'web'` or `'node'`, if the configuration has exactly one. */
  readonly target?: string;
  /** Whether hot module replacement is on. */
  readonly hot?: boolean;
  /** What `pitch` put in its `data` argument for this module. */
  readonly data: Record<string, unknown>;
  /** Returns the options of `build.rule` or `asLoaderWith`. A JSON schema validates them. */
  getOptions(schema?: object): Options;
  /** Returns a callback that ends the loader later. An async `loader` method is simpler. */
  async(): LoaderCallback;
  /** Ends the loader with an error or with content. Call it once. */
  callback: LoaderCallback;
  /** With `false`, the module is built again in every build. */
  cacheable(flag?: boolean): void;
  /** Keeps the module for the builds of this compiler, and builds it again in any later one. */
  rebuildAtNextStart(): void;
  /** With `false`, the bundler may leave the module out if none of its exports is used. */
  sideEffects(flag?: boolean): void;
  /**
   * Builds the module again when this file changes. The path may be relative to the project's
   * folder. A glob stands for the whole folder that holds its matches.
   *
   * @example
   * context.addDependency('locales/en.json');
   */
  addDependency(path: string | URL): void;
  /** Builds the module again when anything in this folder changes. */
  addContextDependency(path: string): void;
  /** Builds the module again when a file appears at this path. */
  addMissingDependency(path: string): void;
  /** Discards the persistent cache when this file changes. */
  addBuildDependency(path: string): void;
  /** The files that the module depends on so far. */
  getDependencies(): string[];
  /** The folders that the module depends on so far. */
  getContextDependencies(): string[];
  /** The missing paths that the module depends on so far. */
  getMissingDependencies(): string[];
  /**
   * Adds a file to the output, and caches it with the module. The name is used as you give it.
   * `info` becomes the bundler's asset info.
   */
  emitFile(name: string, content: string | Buffer, map?: undefined | null, info?: object): void;
  /**
   * Adds a file to the output, and caches it with the module. It fills in `[name]`, `[ext]` and
   * `[contenthash]`, and returns a request whose default export is the file's URL.
   *
   * @example
   * const request = context.emitAsset('[name].[contenthash:8][ext]', content);
   * return `export { default } from ${JSON.stringify(request)};`;
   */
  emitAsset(name: string, content: string | Uint8Array): string;
  /**
   * Makes a side module whose name ends in `suffix`, and returns a request that the loader's result
   * must import. `map` leads from `code` back to the loader's input.
   *
   * @example
   * const request = context.emitModule('.css', 'a { color: red }');
   * return `import ${JSON.stringify(request)};${content}`;
   */
  emitModule(suffix: string, code: string | Buffer, map?: SourceMap | string | null): string;
  /** Adds an error, which fails the build. The loader goes on. A warm build shows it too. */
  emitError(error: Error): void;
  /** Adds a warning about the module. A warm build shows it too. */
  emitWarning(warning: Error): void;
  /** A logger whose lines go to the build's stats. */
  getLogger(name?: string): Logger;
  /** Finds the file for a request, and passes it to a callback. */
  resolve(
    folder: string,
    request: string,
    callback: (error: Error | null, path?: string | false) => void,
  ): void;
  /**
   * Returns a function that finds the file for a request. `options` extend the configuration's
   * `resolve`.
   */
  getResolve(options?: object): (folder: string, request: string) => Promise<string | false>;
  /**
   * Builds a module with the project's rules, runs it now, and gives its exports.
   *
   * @example
   * const { colours } = await context.importModule<{ colours: string[] }>('./theme.ts');
   */
  importModule<Exports = unknown>(
    request: string,
    options?: { layer?: string; publicPath?: string; baseUri?: string },
  ): Promise<Exports>;
  /**
   * `contextify` makes the paths in a request relative to a folder. `absolutify` does the opposite.
   */
  readonly utils: Record<'absolutify' | 'contextify', (folder: string, request: string) => string>;
}
