import type { NativeContext, NativeModule } from '../../core/bundler/native';
import type { Hook } from '../../core/bundler/types';
import type { WebpackCompiler } from './types';

interface Hooks {
  readonly stillValidModule: Hook<[NativeModule]>;
  readonly finishModules: Hook<[Iterable<NativeModule>]>;
}

function mark(module: NativeModule): void {
  const hasAny = module.buildInfo?.ploadinSideEffects;
  if (hasAny !== undefined) module.factoryMeta = { ...module.factoryMeta, sideEffectFree: !hasAny };
}

/** webpack gives a cached module a new `factoryMeta` in each build, so the mark is in `buildInfo`. */
export function sideEffectsSetter(
  compiler: WebpackCompiler,
): (context: NativeContext, hasAny: boolean) => void {
  compiler.hooks.compilation.tap('ploadin', (compilation) => {
    const hooks = compilation.hooks as unknown as Hooks;
    // Before webpack 5.114 decides to leave the imports of a module without effects unbuilt.
    hooks.stillValidModule.tap('ploadin', mark);
    hooks.finishModules.tap('ploadin', (modules) => {
      for (const module of modules) mark(module);
    });
  });
  return ({ _module: module }, hasAny) => {
    module.buildInfo.ploadinSideEffects = hasAny;
    mark(module);
  };
}
