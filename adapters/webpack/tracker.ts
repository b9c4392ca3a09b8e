import type { NormalModule } from 'webpack';
import type { NativeContext, NativeModule } from '../../core/bundler/native';
import type { Bundler } from '../../core/bundler/types';
import { GENERATION } from '../../core/helpers/shared';
import { adopted, append, type ModuleData, type OpenData } from '../../core/records/module-data';
import type { ModuleTracker } from '../../core/records/tracker';
import { native, reachedFromEntries } from './graph';
import { followImports } from './imported';
import { cleanRebuild } from './rebuild';
import type { WebpackCompiler } from './types';

// Copies of the package that share no state must not take each other's data for their own.
const FIELD = `ploadin${GENERATION}`;

/** Keeps a module's data in its `buildInfo`. */
export function trackModules(
  compiler: WebpackCompiler,
  bundler: Bundler,
  isStale: (data: ModuleData) => Promise<boolean>,
): ModuleTracker {
  const modules = compiler.webpack.NormalModule as unknown as typeof NormalModule;
  compiler.hooks.compilation.tap('ploadin', (compilation) => {
    const { needBuild } = modules.getCompilationHooks(native(compilation));
    needBuild.tapAsync('ploadin', (module, _context, answer) => {
      const data = dataOf(module as unknown as NativeModule);
      if (!data?.stamps.length) return answer();
      // `false` would keep other plugins from being asked.
      isStale(data).then((stale) => answer(null, stale || undefined), answer);
    });
  });

  return {
    store,
    dataOf,
    modules: reachedFromEntries,
    followImports: (compilation) =>
      followImports(compilation, (context, built) => {
        const data = Array.from(built, dataOf).filter((it) => it !== undefined);
        if (data.length > 0) store(context, adopted(data));
      }),
    rebuild: cleanRebuild(compiler, bundler),
  };
}

function store({ _module: module }: NativeContext, data: ModuleData): void {
  // A new object each time, since the same object stands for the same data.
  const all = { groups: [], stamps: [], ...dataOf(module) } as OpenData;
  append(all, data);
  module.buildInfo[FIELD] = all;
}

function dataOf(module: NativeModule): ModuleData | undefined {
  return module.buildInfo?.[FIELD] as ModuleData | undefined;
}
