import type { NativeCompilation, NativeCompiler, NativeDependency, NativeModule } from './native';

/** What an adapter knows of the ways of published plugins and loaders, and of the bundlers' own. */
export interface KnownPackages {
  /** Whether CSS extraction made this module, to stand in the chunk for one that ran the loaders. */
  isExtractedStylesheet(module: NativeModule): boolean;
  /** The resource that such a module has the text of. */
  resourceOfStylesheet(stylesheet: NativeModule): string | undefined;
  /** Whether such a module has the text of this resource. */
  hasTextOf(stylesheet: NativeModule, resource: string): boolean;
  /** Whether a dependency is the use of an imported name, not the import itself. */
  usesExport(dependency: NativeDependency): boolean;
  /** Whether a child compiler runs only when its sources change, though every build uses it. */
  keepsOwnCache(child: NativeCompiler): boolean;
  /** Has such children run in each build for which `isDue` says so. */
  skipOwnCaches(compiler: NativeCompiler, isDue: () => boolean): void;
  /** Whether a package is a bundler, or this library. */
  runsBuild(name: string): boolean;
  /** What to change, if the host runs each of its compilers in a process of its own. */
  whyCompilersAreApart(): string | undefined;
  /** Settles when such a child, which nothing else waits for until later, has done its work. */
  childrenDone(compilation: NativeCompilation): Promise<unknown>;
}
