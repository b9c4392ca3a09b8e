import { join } from 'node:path';
import type { Caches } from '../../core/bundler/caches';
import { LAST } from '../../core/bundler/hooks';
import type { NativeCompilation } from '../../core/bundler/native';
import type { Bundler } from '../../core/bundler/types';
import { digest } from '../../core/helpers/digest';
import { privateMember } from '../shared/private-api';
import type { WebpackCompiler } from './types';

interface CacheOptions {
  readonly type?: string;
  readonly version?: string;
  readonly cacheLocation?: string;
  readonly readonly?: boolean;
}

export function webpackCaches(compiler: WebpackCompiler, bundler: Bundler): Caches {
  const persistent = (): CacheOptions | undefined => {
    const cache = compiler.options.cache as CacheOptions | undefined;
    return cache?.type === 'filesystem' ? cache : undefined;
  };

  // A value that only this compiler defines, in the way of DefinePlugin's.
  const name = `ploadin ${Math.random()}`;
  const define = (compilation: NativeCompilation): void =>
    void privateMember<Map<string, string>>(bundler, compilation, 'valueCacheVersions').set(
      name,
      name,
    );
  let isDefined = false;

  return {
    get isPersistent() {
      return persistent() !== undefined;
    },
    ownFile(name) {
      const cache = persistent();
      // In `apply`, the defaults are not filled in yet.
      return cache?.cacheLocation && !cache.readonly ? join(cache.cacheLocation, name) : undefined;
    },
    extendVersion(addition) {
      compiler.hooks.afterEnvironment.tap({ name: 'ploadin', stage: LAST }, () => {
        const cache = persistent();
        if (cache)
          compiler.options.cache = {
            ...cache,
            version: `${cache.version ?? ''}|${digest(addition())}`,
          };
      });
    },
    rebuildAtNextStart({ _module: { buildInfo } }) {
      if (!persistent()) return;
      if (!isDefined) compiler.hooks.compilation.tap('ploadin', define);
      isDefined = true;
      ((buildInfo.valueDependencies ??= new Map()) as Map<string, string>).set(name, name);
    },
    handsMarkToImporters: false,
    resolveAtNextStart() {},
    forgetResolutions() {
      // webpack resolves anew in each build, except what this option covers. It cannot be emptied.
      Object.assign(compiler.options.module, { unsafeCache: false });
    },
  };
}
