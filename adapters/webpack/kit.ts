import type { KitBundler } from '../../core/testing/types';

export function webpackKit(exports: KitBundler['exports']): KitBundler {
  // webpack's version stands in for its files, which would take most of a small build to trace.
  const knowingWebpack = { version: exports.version, buildDependencies: { defaultWebpack: [] } };
  return {
    name: 'webpack',
    exports,
    withCache: (config, cacheDirectory) => ({
      ...config,
      cache: cacheDirectory ? { type: 'filesystem', cacheDirectory, ...knowingWebpack } : false,
    }),
  };
}
