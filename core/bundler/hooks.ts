import type { NativeClasses, NativeCompilation, NativeCompiler } from './native';
import type { NativeContext, NativeLoader, NativeModule } from './native';
import type { TapOptions } from './types';

/** Tap stages that come before and after those of other plugins. */
export const FIRST = -1e6;
export const LAST = 1e6;

/** Runs a callback before each build, watching or not. Never for a child compiler. */
export function beforeEachBuild(
  compiler: NativeCompiler,
  options: TapOptions,
  callback: (isWatching: boolean) => Promise<void> | void,
): void {
  for (const hook of [compiler.hooks.run, compiler.hooks.watchRun]) {
    hook.tapPromise(options, async () => callback(hook === compiler.hooks.watchRun));
  }
}

/** Runs a callback with each loader context of a compilation, before its loaders. */
export function beforeLoaders(
  compilation: NativeCompilation,
  { NormalModule }: NativeClasses,
  options: TapOptions,
  callback: (context: NativeContext, module: NativeModule) => void,
): void {
  NormalModule.getCompilationHooks(compilation).loader.tap(options, (context, module) => {
    // A bundler may call the hook of each parent compilation too.
    if (context._compiler === compilation.compiler) callback(context, module);
  });
}

/** Runs a callback with a context's loaders, which a bundler may assign only after `beforeLoaders`. */
export function withLoaderList(
  context: NativeContext,
  callback: (loaders: readonly NativeLoader[]) => void,
): void {
  let { loaders } = context;
  if (loaders) callback(loaders);
  const earlier = Object.getOwnPropertyDescriptor(context, 'loaders')?.set;
  Object.defineProperty(context, 'loaders', {
    configurable: true,
    enumerable: true,
    get: () => loaders,
    set(assigned: NativeLoader[]) {
      earlier?.call(context, assigned);
      callback((loaders = assigned));
    },
  });
}

/** Runs a callback with a compiler now, and with each of its children before that begins. */
export function withEachCompiler<Compiler extends NativeCompiler>(
  compiler: Compiler,
  callback: (compiler: Compiler) => void,
): void {
  callback(compiler);
  compiler.hooks.compilation.tap('ploadin', ({ hooks }) => {
    hooks.childCompiler.tap('ploadin', (child) => {
      let hasBegun = false;
      // By then the child has all of its own plugins.
      child.hooks.beforeCompile.tap('ploadin', () => {
        // A child may hand its taps to its own children.
        if (!hasBegun) callback(child as Compiler);
        hasBegun = true;
      });
    });
  });
}
