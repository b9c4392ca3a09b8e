import type { HostContext, HostModule } from '../../core/bundler/host';
import type { Hook } from '../../core/bundler/types';
import type { WebpackCompiler } from './types';

function mark(module: HostModule): void {
  module.factoryMeta = { ...module.factoryMeta, sideEffectFree: false };
}

function keepImports({ _module: module }: HostContext): void {
  module.buildInfo.ploadinKeepsImports = true;
  mark(module);
}

/** webpack gives a cached module a new `factoryMeta` in each build. */
export function importKeeper(compiler: WebpackCompiler): typeof keepImports {
  compiler.hooks.compilation.tap('ploadin', ({ hooks }) => {
    (hooks as unknown as { finishModules: Hook<[Iterable<HostModule>]> }).finishModules.tap(
      'ploadin',
      (modules) => {
        for (const module of modules) if (module.buildInfo?.ploadinKeepsImports) mark(module);
      },
    );
  });
  return keepImports;
}
