import { beforeEachBuild, FIRST } from '../../core/bundler/hooks';
import type { NativeResolver } from '../../core/bundler/native';
import { splitRequest } from '../../core/bundler/request';
import type { RspackCompiler } from './types';

type Factory = new (pnp: boolean, ...options: unknown[]) => RspackCompiler['resolverFactory'];

/** `compiler.resolverFactory` of rspack 1.7 and 2.3 never forgets what it has seen on disk. */
export function resolverOfEachBuild(
  compiler: RspackCompiler,
  isVersion2: boolean,
  rename: (request: string) => string,
): (options?: object) => NativeResolver {
  let factory: RspackCompiler['resolverFactory'] | undefined;
  beforeEachBuild(compiler, { name: 'ploadin', stage: FIRST }, () => (factory = undefined));
  return (options) => {
    const { resolve, resolveLoader } = compiler.options as object as {
      resolve?: { pnp?: boolean };
      resolveLoader?: object;
    };
    const Factory = compiler.resolverFactory.constructor as Factory;
    const own = (factory ??= new Factory(
      resolve?.pnp ?? !!process.versions.pnp,
      resolve,
      resolveLoader,
    ));
    const get = (more?: object) =>
      own.get('normal', { dependencyType: 'esm', ...options, ...more });
    const resolver = isVersion2 ? get() : tellingWhatFailed(get);
    return {
      resolve: (info, folder, request, ...rest) =>
        resolver.resolve(info, folder, rename(request), ...rest),
    };
  };
}

/** rspack 1.7 lists the paths that it has tried only if it finds a file. So it is given one to find. */
function tellingWhatFailed(get: (more?: object) => NativeResolver): NativeResolver {
  const file = process.execPath;
  return {
    resolve(info, folder, request, tried, callback) {
      get().resolve(info, folder, request, tried, (error, ...found) => {
        if (!error) return callback(error, ...found);
        const fallback = { [splitRequest(request).path]: file };
        const { missingDependencies } = tried as { missingDependencies: unknown };
        get({ fallback }).resolve(info, folder, request, { missingDependencies }, () =>
          callback(error),
        );
      });
    },
  };
}
