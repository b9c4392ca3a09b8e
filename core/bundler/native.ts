/** The bundler's objects as this library uses them: only what every supported bundler has. */
import type { LoaderCallback, LoaderContext } from './loader-types';
import type { AwaitedHook, Compilation, Compiler, Hook, Stats, TapOptions } from './types';

export interface HostDependency {
  readonly type: string;
  readonly category: string;
  readonly request?: string;
}

export interface HostModule {
  readonly type: string;
  readonly layer?: string | null;
  readonly resource?: string;
  /** The name that rules were matched with, if its request gave one. */
  matchResource?: string;
  readonly buildInfo: Record<string, unknown>;
  factoryMeta?: { sideEffectFree?: boolean };
  /** The parts of a concatenated module. */
  readonly modules?: readonly HostModule[];
  /** Its imports that are not lazy, in order. */
  readonly dependencies: readonly HostDependency[];
  identifier(): string;
}

export interface HostConnection {
  readonly originModule: HostModule | null;
  readonly module: HostModule | null;
  readonly dependency: HostDependency | null;
}

export interface HostChunkGroup {
  readonly name?: string | null;
  getFiles(): Iterable<string>;
  getModulePreOrderIndex(module: HostModule): number | null | undefined;
  getModulePostOrderIndex(module: HostModule): number | null | undefined;
}

export interface HostChunk {
  readonly name?: string | null;
  readonly files: Iterable<string>;
  readonly groupsIterable: Iterable<HostChunkGroup>;
  canBeInitial(): boolean;
}

export interface HostSource {
  buffer(): Buffer;
  map(): object | null;
}

export interface HostAsset {
  readonly name: string;
  readonly source: HostSource;
  readonly info: Record<string, unknown>;
}

export interface HostCompilation extends Compilation {
  readonly compiler: HostCompiler;
  readonly modules: ReadonlySet<HostModule>;
  readonly chunks: Iterable<HostChunk>;
  readonly entries: Iterable<[string, { readonly dependencies: Iterable<{ request?: string }> }]>;
  readonly entrypoints: ReadonlyMap<string, unknown>;
  readonly assets: Record<string, HostSource>;
  readonly fileDependencies: Compilation['fileDependencies'] & Iterable<string>;
  readonly contextDependencies: Compilation['contextDependencies'] & Iterable<string>;
  readonly missingDependencies: Compilation['missingDependencies'] & Iterable<string>;
  readonly options: {
    readonly devtool?: unknown;
    readonly optimization: { readonly realContentHash?: boolean };
  };
  readonly hash?: string | null;
  readonly outputOptions: Record<string, unknown>;
  readonly chunkGraph: { getChunkModulesIterable(chunk: HostChunk): Iterable<HostModule> };
  readonly moduleGraph: {
    getModule(dependency: object): HostModule | null;
    /** As it was before optimizing pointed it elsewhere. */
    getResolvedModule(dependency: object): HostModule | null;
    getParentModule(dependency: object): HostModule | null | undefined;
    getExportsInfo(module: HostModule): { isUsed(runtime: undefined): boolean };
    getOutgoingConnections(module: HostModule): Iterable<HostConnection>;
    getIncomingConnections(module: HostModule): Iterable<HostConnection>;
  };
  readonly hooks: {
    readonly seal: Hook<[]>;
    readonly childCompiler: Hook<[HostCompiler]>;
    readonly processAssets: AwaitedHook<[]>;
    readonly afterSeal: Hook<[]>;
  };
  rebuildModule(module: HostModule, callback: (error?: Error | null) => void): void;
  createChildCompiler(name: string, output: object, plugins: HostPlugin[]): HostCompiler;
  getPath(template: unknown, data: object): string;
  getAsset(name: string): HostAsset | undefined;
  getAssets(): readonly HostAsset[];
  emitAsset(name: string, source: HostSource, info?: object): void;
  updateAsset(name: string, source: HostSource, info?: (old: HostAsset['info']) => object): void;
  deleteAsset(name: string): void;
}

/** An import on its way to being resolved. */
export interface HostRequest {
  request: string;
  context: string;
  readonly contextInfo: { readonly issuer?: string; readonly issuerLayer?: string | null };
}

export interface HostModuleFactory {
  readonly hooks: {
    readonly resolveForScheme: { for(scheme: string): Hook<[Record<string, unknown>]> };
    readonly beforeResolve: {
      tap(options: TapOptions, callback: (request: HostRequest) => undefined): void;
      tapPromise(options: TapOptions, callback: (request: HostRequest) => Promise<void>): void;
    };
  };
}

export interface HostResolver {
  resolve(
    info: object,
    folder: string,
    request: string,
    dependencies: object,
    callback: (error: Error | null, resource?: string | false, details?: object) => void,
  ): void;
}

export interface HostPlugin {
  apply(compiler: HostCompiler): void;
}

export interface HostCompiler extends Compiler {
  readonly name?: string;
  readonly root: HostCompiler;
  readonly running: boolean;
  readonly parentCompilation?: HostCompilation;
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
    readonly normalModuleFactory: Hook<[HostModuleFactory]>;
    readonly contextModuleFactory: Hook<[{ readonly hooks: object }]>;
    readonly thisCompilation: Hook<[HostCompilation]>;
    readonly compilation: Hook<[HostCompilation]>;
    readonly finishMake: AwaitedHook<[HostCompilation]>;
    readonly afterCompile: AwaitedHook<[HostCompilation]>;
    readonly emit: AwaitedHook<[HostCompilation]>;
    readonly done: AwaitedHook<[Stats]>;
    readonly failed: Hook<[]>;
    readonly watchClose: Hook<[]>;
  };
  readonly resolverFactory: { get(type: 'normal', options: object): HostResolver };
  isChild(): boolean;
  compile(callback: (error: Error | null, compilation: HostCompilation) => void): void;
}

export type ImportCallback = (error?: Error | null, exports?: unknown) => void;

export interface HostLoader {
  readonly path: string;
  readonly query?: string;
  /** Its path and its query. */
  readonly request?: string;
  readonly options?: unknown;
  pitchExecuted?: boolean;
  readonly normalExecuted?: boolean;
}

export interface HostContext extends Omit<
  LoaderContext,
  'importModule' | 'mode' | 'env' | 'emitModule' | 'emitAsset'
> {
  readonly mode?: LoaderContext['mode'];
  readonly loaders: HostLoader[];
  readonly loaderIndex: number;
  readonly _compiler: HostCompiler;
  readonly _compilation: HostCompilation;
  readonly _module: HostModule;
  async(): LoaderCallback;
  clearDependencies(): void;
  importModule(request: string, options?: object, callback?: ImportCallback): unknown;
  loadModule?(
    request: string,
    callback: (error: Error | null, code?: unknown, map?: unknown, module?: HostModule) => void,
  ): void;
}

/** The bundler's own classes. */
export interface HostClasses {
  readonly sources: {
    readonly RawSource: new (content: string | Buffer) => HostSource;
    readonly SourceMapSource: new (code: string, name: string, map: object) => HostSource;
    readonly ConcatSource: new (...parts: HostSource[]) => HostSource;
  };
  readonly NormalModule: {
    getCompilationHooks(compilation: HostCompilation): {
      readonly loader: Hook<[HostContext, HostModule]>;
    };
  };
  readonly WebpackError: new (message: string) => Error;
  readonly EntryPlugin: new (context: string, request: string, options: object) => HostPlugin;
  readonly DynamicEntryPlugin: new (context: string, entries: () => Promise<object>) => HostPlugin;
  readonly DefinePlugin: new (definitions: object) => HostPlugin;
  readonly ExternalsPlugin: new (
    type: string,
    externals: unknown[],
    ...more: unknown[]
  ) => HostPlugin;
}
