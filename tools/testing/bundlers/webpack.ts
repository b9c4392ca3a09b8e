import { join } from 'node:path';
import { packageFolderOf } from '../../../core/helpers/package-of';
import type { NativeCompiler } from '../../../core/bundler/native';
import { isWithin } from '../workspace/files';
import type { KitBundler } from './types';

type CacheOptions = Partial<
  Record<'type' | 'name' | 'version' | 'cacheDirectory' | 'cacheLocation', string>
> & { buildDependencies?: object };

export function webpackKit(exports: KitBundler['exports']): KitBundler {
  return {
    name: 'webpack',
    exports,
    hasDiskCache: (config) => (Object(config.cache) as CacheOptions).type === 'filesystem',
    steadyWatcher: forgetIds,
    speedUpCache: followPackagesByVersion,
    withCache(config, cache) {
      if (typeof cache !== 'object') return { ...config, cache: cache === 'memory' };
      const own = Object(config.cache) as CacheOptions;
      const persistent = {
        type: 'filesystem',
        cacheDirectory: cache.folder,
        // webpack's version stands in for its files, which would take most of a small build to trace.
        // The name and the place of the configuration's own cache tell caches apart too.
        version: [
          exports.version,
          own.version,
          own.name,
          own.cacheDirectory,
          own.cacheLocation,
        ].join(),
        buildDependencies: { ...own.buildDependencies, defaultWebpack: [] },
      };
      return { ...config, cache: persistent };
    },
  };
}

/**
 * webpack 5 traces all files of each loader when it stores a cache, which takes longer than a small
 * build. No edit reaches a package outside the project, so its manifest stands in for its files.
 */
export function followPackagesByVersion(compiler: NativeCompiler): void {
  compiler.hooks.afterCompile.tap({ name: 'ploadin/testing', stage: Infinity }, (compilation) => {
    const { buildDependencies } = compilation as unknown as { buildDependencies: Set<string> };
    for (const file of [...buildDependencies]) {
      const folder = packageFolderOf(file);
      if (!folder || isWithin(compiler.context, folder)) continue;
      buildDependencies.delete(file);
      buildDependencies.add(join(folder, 'package.json'));
    }
  });
}

/** A watcher of webpack 5 keeps the ids of its earlier builds, where a clean build would choose others. */
function forgetIds(compiler: NativeCompiler): void {
  const own = compiler as NativeCompiler & { records: object; recordsInputPath: string | null };
  compiler.hooks.done.tap({ name: 'ploadin/testing', stage: Infinity }, () => {
    if (!own.recordsInputPath)
      Object.assign(own.records, { chunks: undefined, modules: undefined });
  });
}
