import type { KitBundler } from './types';

type CacheOptions = { version?: string; buildDependencies?: object };

export function webpackKit(exports: KitBundler['exports']): KitBundler {
  return {
    name: 'webpack',
    exports,
    withCache(config, cache) {
      if (typeof cache !== 'object') return { ...config, cache: cache === 'memory' };
      const own = Object(config.cache) as CacheOptions;
      const persistent = {
        type: 'filesystem',
        cacheDirectory: cache.folder,
        // webpack's version stands in for its files, which would take most of a small build to trace.
        version: `${exports.version}${own.version ?? ''}`,
        buildDependencies: { ...own.buildDependencies, defaultWebpack: [] },
      };
      return { ...config, cache: persistent };
    },
  };
}
