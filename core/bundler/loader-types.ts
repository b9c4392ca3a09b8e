import type { Logger } from './types';

/** A version 3 source map. */
export interface SourceMap {
  /** Always 3. */
  version: number;
  /** The original files. */
  sources: readonly (string | null)[];
  /** The encoded positions. */
  mappings: string;
  /** The original names. */
  names?: readonly string[];
  /** The text of each original file. */
  sourcesContent?: readonly (string | null)[];
  /** The generated file. */
  file?: string | null;
  /** What stands before each source. */
  sourceRoot?: string;
}

/** New content, with a map from the loader's input to it. `undefined` passes the input on. */
export type LoaderResult =
  | string
  | Buffer
  | { code: string | Buffer; map?: SourceMap | string | null; meta?: unknown }
  | undefined;

/** Ends a loader as in any loader: the map is passed on as it is given. */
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
  /** The link to the instance. Its shape is not part of the API. */
  options: Record<string, unknown>;
  /** The ids that 1.x offered. Not enumerable. */
  readonly query: { classId: number; instanceId: number | undefined };
}

/** The loader context, as it behaves on every bundler. */
export interface LoaderContext<Options = Record<string, unknown>> {
  /** The module's path, query and fragment, escaped as in a request. */
  readonly resource: string;
  /** The module's path. */
  readonly resourcePath: string;
  /** The module's query, with its `?`. */
  readonly resourceQuery: string;
  /** The module's fragment, with its `#`. */
  readonly resourceFragment: string;
  /** The module's folder. */
  readonly context: string;
  /** The project's folder. */
  readonly rootContext: string;
  /** The module with all of its loaders. */
  readonly request: string;
  /** The module with this loader and those to its right. */
  readonly currentRequest: string;
  /** The module with the loaders to the right of this one. */
  readonly remainingRequest: string;
  /** The loaders to the left of this one. */
  readonly previousRequest: string;
  /** The build's mode; `production` if none is set. */
  readonly mode: 'development' | 'production' | 'none';
  /** Whether source maps are wanted. */
  readonly sourceMap: boolean;
  /** The kind of target, such as `web` or `node`, if the config has just one. */
  readonly target?: string;
  /** Whether hot module replacement is on. */
  readonly hot?: boolean;
  /** What `pitch` put in its `data`. */
  readonly data: Record<string, unknown>;
  /** The options given to `asLoaderWith` or `build.rule`, checked against a JSON schema if given. */
  getOptions(schema?: object): Options;
  /** Says that the loader ends when the returned function is called. */
  async(): LoaderCallback;
  /** Ends the loader. */
  callback: LoaderCallback;
  /** With `false`, builds the module anew in every build. */
  cacheable(flag?: boolean): void;
  /** Builds the module anew when this file changes. A glob stands for its folder. */
  addDependency(path: string | URL): void;
  /** Builds the module anew when anything in this folder changes. */
  addContextDependency(path: string): void;
  /** Builds the module anew when this path comes to exist. */
  addMissingDependency(path: string): void;
  /** Drops the persistent cache when this file changes. */
  addBuildDependency(path: string): void;
  /** The files that the module depends on so far. */
  getDependencies(): string[];
  /** The folders that the module depends on so far. */
  getContextDependencies(): string[];
  /** The paths that the module depends on not existing, so far. */
  getMissingDependencies(): string[];
  /** Adds a file to the output, cached with the module. `info` is its asset info. */
  emitFile(name: string, content: string | Buffer, map?: undefined | null, info?: object): void;
  /**
   * Makes a module beside this one, whose name ends in `suffix`, and gives a request for the loader's
   * result to import. `map` leads from `code` to the loader's input.
   */
  emitModule(suffix: string, code: string | Buffer, map?: SourceMap | string | null): string;
  /** Fails the build and goes on. Reported on a warm cache too. */
  emitError(error: Error): void;
  /** Warns. Reported on a warm cache too. */
  emitWarning(warning: Error): void;
  /** A logger whose lines go to the build's stats. */
  getLogger(name?: string): Logger;
  /** Resolves a request from a folder. */
  resolve(
    folder: string,
    request: string,
    callback: (error: Error | null, path?: string | false) => void,
  ): void;
  /** Makes a resolver with other options. */
  getResolve(options?: object): (folder: string, request: string) => Promise<string | false>;
  /** Builds a module and runs it now. */
  importModule<Exports = unknown>(
    request: string,
    options?: { layer?: string; publicPath?: string; baseUri?: string },
  ): Promise<Exports>;
  /** Converts between absolute and relative requests. */
  readonly utils: Record<'absolutify' | 'contextify', (folder: string, request: string) => string>;
}
