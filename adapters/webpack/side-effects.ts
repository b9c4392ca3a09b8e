import type { NativeContext, NativeModule } from '../../core/bundler/native';
import type { Hook } from '../../core/bundler/types';
import type { WebpackCompiler } from './types';

interface Hooks {
  readonly stillValidModule: Hook<[NativeModule]>;
  readonly finishModules: Hook<[Iterable<NativeModule>]>;
}

function mark(module: NativeModule): void {
  if (module.buildInfo?.ploadinKeepsImports)
    module.factoryMeta = { ...module.factoryMeta, sideEffectFree: false };
}

/** webpack gives a cached module a new `factoryMeta` in each build, so the mark is in `buildInfo`. */
export function importKeeper(compiler: WebpackCompiler): (context: NativeContext) => void {
  compiler.hooks.compilation.tap('ploadin', (compilation) => {
    const hooks = compilation.hooks as unknown as Hooks;
    // Before webpack 5.114 decides to leave the imports of a module without effects unbuilt.
    hooks.stillValidModule.tap('ploadin', mark);
    hooks.finishModules.tap('ploadin', (modules) => {
      for (const module of modules) mark(module);
    });
  });
  return ({ _module: module }) => {
    module.buildInfo.ploadinKeepsImports = true;
    mark(module);
  };
}
