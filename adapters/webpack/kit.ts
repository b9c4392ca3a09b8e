import type { KitBundler } from '../../core/testing/types';

export function webpackKit(exports: KitBundler['exports']): KitBundler {
  return {
    name: 'webpack',
    exports,
    withCache: (config, cacheDirectory) => ({
      ...config,
      cache: cacheDirectory ? { type: 'filesystem', cacheDirectory } : false,
    }),
  };
}
