import type { NormalModule } from 'webpack';
import type { HostContext, HostModule } from '../../core/bundler/host';
import type { Bundler } from '../../core/bundler/types';
import { ensure } from '../../core/helpers/values';
import { fromStored, toStored, type StoredData } from '../../core/records/format';
import { adopted, append, type ModuleData } from '../../core/records/module-data';
import type { ModuleTracker } from '../../core/records/tracker';
import { native, reachedFromEntries } from './graph';
import { followImports } from './imported';
import { cleanRebuild } from './rebuild';
import type { WebpackCompiler } from './types';

const read = new WeakMap<StoredData, ModuleData>();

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
      const data = dataOf(module as unknown as HostModule);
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

function store({ _module: module }: HostContext, data: ModuleData): void {
  const stored = module.buildInfo.ploadin as StoredData | undefined;
  const all = stored ? fromStored(stored) : { groups: [], stamps: [] };
  append(all, data);
  module.buildInfo.ploadin = toStored(all);
}

function dataOf(module: HostModule): ModuleData | undefined {
  const stored = module.buildInfo?.ploadin as StoredData | undefined;
  return stored && ensure(read, stored, () => fromStored(stored));
}
