/** The bundler's objects as this library uses them: only what every supported bundler has. */
import type { LoaderCallback, LoaderContext } from './loader-types';
import type { AwaitedHook, Compilation, Compiler, Hook, Stats, TapOptions } from './types';

export interface NativeDependency {
  readonly type: string;
  readonly category: string;
  readonly request?: string;
}

/** A module, or one of its lazy imports. */
export interface NativeBlock {
  /** Its imports that are not lazy, in order. */
  readonly dependencies: readonly NativeDependency[];
  readonly blocks: readonly NativeBlock[];
}

export interface NativeModule extends NativeBlock {
  readonly type: string;
  readonly layer?: string | null;
  readonly resource?: string;
  /** The name that rules were matched with, if its request gave one. */
  matchResource?: string;
  readonly buildInfo: Record<string, unknown>;
  factoryMeta?: { sideEffectFree?: boolean };
  /** The parts of a concatenated module. */
  readonly modules?: readonly NativeModule[];
  /** The part whose exports a concatenated module has. */
  readonly rootModule?: NativeModule;
  identifier(): string;
}

export interface NativeConnection {
  readonly originModule: NativeModule | null;
  readonly module: NativeModule | null;
  readonly dependency: NativeDependency | null;
}

export interface NativeChunkGroup {
  readonly name?: string | null;
  readonly chunks: readonly NativeChunk[];
  /** The groups of its lazy imports. A worker's is none of them. */
  readonly childrenIterable: Iterable<NativeChunkGroup>;
  getParents(): NativeChunkGroup[];
  getModulePreOrderIndex(module: NativeModule): number | null | undefined;
  getModulePostOrderIndex(module: NativeModule): number | null | undefined;
}

export interface NativeChunk {
  readonly id?: string | number | null;
  readonly name?: string | null;
  readonly files: Iterable<string>;
  readonly groupsIterable: Iterable<NativeChunkGroup>;
  canBeInitial(): boolean;
}

export interface NativeSource {
  buffer(): Buffer;
  map(): object | null;
}

export interface NativeAsset {
  readonly name: string;
  readonly source: NativeSource;
  readonly info: Record<string, unknown>;
}

export interface NativeCompilation extends Compilation {
  readonly compiler: NativeCompiler;
  readonly modules: ReadonlySet<NativeModule>;
  readonly chunks: Iterable<NativeChunk>;
  readonly entries: Iterable<[string, { readonly dependencies: Iterable<{ request?: string }> }]>;
  readonly entrypoints: ReadonlyMap<string, NativeChunkGroup>;
  readonly assets: Record<string, NativeSource>;
  readonly fileDependencies: Compilation['fileDependencies'] & Iterable<string>;
  readonly contextDependencies: Compilation['contextDependencies'] & Iterable<string>;
  readonly missingDependencies: Compilation['missingDependencies'] & Iterable<string>;
  readonly options: {
    readonly devtool?: unknown;
    readonly optimization: { readonly realContentHash?: boolean };
  };
  readonly hash?: string | null;
  readonly outputOptions: Record<string, unknown>;
  readonly chunkGraph: {
    getChunkModulesIterable(chunk: NativeChunk): Iterable<NativeModule>;
    getModuleId(module: NativeModule): string | number | null;
    getBlockChunkGroup(block: NativeBlock): NativeChunkGroup | null | undefined;
  };
  readonly moduleGraph: {
    getModule(dependency: object): NativeModule | null;
    /** As it was before optimizing pointed it elsewhere. */
    getResolvedModule(dependency: object): NativeModule | null;
    getParentModule(dependency: object): NativeModule | null | undefined;
    isAsync(module: NativeModule): boolean;
    getExportsInfo(module: NativeModule): { isUsed(runtime: undefined): boolean };
    getOutgoingConnections(module: NativeModule): Iterable<NativeConnection>;
    getIncomingConnections(module: NativeModule): Iterable<NativeConnection>;
  };
  readonly hooks: {
    readonly seal: Hook<[]>;
    readonly childCompiler: Hook<[NativeCompiler]>;
    readonly processAssets: AwaitedHook<[]>;
    readonly afterSeal: Hook<[]>;
  };
  rebuildModule(module: NativeModule, callback: (error?: Error | null) => void): void;
  createChildCompiler(name: string, output: object, plugins: NativePlugin[]): NativeCompiler;
  getPath(template: unknown, data: object): string;
  getAsset(name: string): NativeAsset | undefined;
  getAssets(): readonly NativeAsset[];
  emitAsset(name: string, source: NativeSource, info?: object): void;
  updateAsset(
    name: string,
    source: NativeSource,
    info?: (old: NativeAsset['info']) => object,
  ): void;
  deleteAsset(name: string): void;
}

/** An import on its way to being resolved. */
export interface NativeRequest {
  request: string;
  context: string;
  readonly contextInfo: { readonly issuer?: string; readonly issuerLayer?: string | null };
}

export interface NativeModuleFactory {
  readonly hooks: {
    readonly resolveForScheme: { for(scheme: string): Hook<[Record<string, unknown>]> };
    readonly beforeResolve: {
      tap(options: TapOptions, callback: (request: NativeRequest) => undefined): void;
      tapPromise(options: TapOptions, callback: (request: NativeRequest) => Promise<void>): void;
    };
  };
}

export interface NativeResolver {
  resolve(
    info: object,
    folder: string,
    request: string,
    dependencies: object,
    callback: (error: Error | null, resource?: string | false, details?: object) => void,
  ): void;
}

export interface NativePlugin {
  apply(compiler: NativeCompiler): void;
}

export interface NativeCompiler extends Compiler {
  readonly name?: string;
  readonly root: NativeCompiler;
  readonly running: boolean;
  readonly parentCompilation?: NativeCompilation;
  readonly outputPath: string;
  readonly outputFileSystem?: {
    readFile?(path: string, callback: (error: unknown, bytes?: Uint8Array | string) => void): void;
  } | null;
  readonly watching?: { invalidate(): void } | null;
  modifiedFiles?: ReadonlySet<string>;
  readonly removedFiles?: ReadonlySet<string>;
  readonly options: Compiler['options'] & {
    readonly name?: string;
    readonly target?: string | false | readonly string[];
    /** The names of the configurations that must be built first. */
    readonly dependencies?: readonly string[];
    /** What loaders get as members of their context. The defaults put the kind of target here. */
    readonly loader?: { readonly target?: string };
    readonly plugins: unknown[];
    readonly module: { readonly rules: unknown[]; readonly generator?: Record<string, unknown> };
    readonly optimization: { readonly minimize?: boolean; minimizer?: unknown[] };
    readonly resolve: { readonly plugins?: unknown[]; alias?: unknown };
    readonly resolveLoader?: { readonly plugins?: unknown[] };
    entry?: unknown;
    externals?: unknown;
    readonly externalsType?: string;
    cache?: unknown;
  };
  readonly hooks: Omit<Compiler['hooks'], 'thisCompilation' | 'compilation' | 'emit'> & {
    readonly afterEnvironment: Hook<[]>;
    readonly beforeRun: Hook<[]>;
    readonly run: AwaitedHook<[]>;
    readonly watchRun: AwaitedHook<[]>;
    readonly beforeCompile: Hook<[]>;
    readonly compile: Hook<[]>;
    readonly normalModuleFactory: Hook<[NativeModuleFactory]>;
    readonly contextModuleFactory: Hook<[{ readonly hooks: object }]>;
    readonly thisCompilation: Hook<[NativeCompilation]>;
    readonly compilation: Hook<[NativeCompilation]>;
    readonly finishMake: AwaitedHook<[NativeCompilation]>;
    readonly afterCompile: AwaitedHook<[NativeCompilation]>;
    readonly emit: AwaitedHook<[NativeCompilation]>;
    readonly done: AwaitedHook<[Stats]>;
    readonly failed: Hook<[]>;
    readonly watchClose: Hook<[]>;
  };
  readonly resolverFactory: { get(type: 'normal', options: object): NativeResolver };
  isChild(): boolean;
  compile(callback: (error: Error | null, compilation: NativeCompilation) => void): void;
}

export type ImportCallback = (error?: Error | null, exports?: unknown) => void;

export interface NativeLoader {
  readonly path: string;
  readonly query?: string;
  /** Its path and its query. */
  readonly request?: string;
  readonly options?: unknown;
  pitchExecuted?: boolean;
  readonly normalExecuted?: boolean;
}

export interface NativeContext extends Omit<
  LoaderContext,
  'importModule' | 'mode' | 'env' | 'layer' | 'emitModule' | 'emitAsset'
> {
  readonly mode?: LoaderContext['mode'];
  readonly loaders: NativeLoader[];
  readonly loaderIndex: number;
  readonly _compiler: NativeCompiler;
  readonly _compilation: NativeCompilation;
  readonly _module: NativeModule;
  async(): LoaderCallback;
  clearDependencies(): void;
  importModule(request: string, options?: object, callback?: ImportCallback): unknown;
  loadModule?(
    request: string,
    callback: (error: Error | null, code?: unknown, map?: unknown, module?: NativeModule) => void,
  ): void;
}

/** The bundler's own classes. */
export interface NativeClasses {
  readonly sources: {
    readonly RawSource: new (content: string | Buffer) => NativeSource;
    readonly SourceMapSource: new (code: string, name: string, map: object) => NativeSource;
    readonly ConcatSource: new (...parts: NativeSource[]) => NativeSource;
  };
  readonly NormalModule: {
    getCompilationHooks(compilation: NativeCompilation): {
      readonly loader: Hook<[NativeContext, NativeModule]>;
    };
  };
  readonly WebpackError: new (message: string) => Error;
  readonly EntryPlugin: new (context: string, request: string, options: object) => NativePlugin;
  readonly DynamicEntryPlugin: new (
    context: string,
    entries: () => Promise<object>,
  ) => NativePlugin;
  readonly DefinePlugin: new (definitions: object) => NativePlugin;
  readonly ExternalsPlugin: new (
    type: string,
    externals: unknown[],
    ...more: unknown[]
  ) => NativePlugin;
}
