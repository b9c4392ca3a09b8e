import { beforeEachBuild, FIRST } from '../../core/bundler/hooks';
import type { HostResolver } from '../../core/bundler/host';
import type { RspackCompiler } from './types';

type Factory = new (pnp: boolean, ...options: unknown[]) => RspackCompiler['resolverFactory'];

/** `compiler.resolverFactory` of rspack 1.7 and 2.3 never forgets what it has seen on disk. */
export function resolverOfEachBuild(compiler: RspackCompiler): () => HostResolver {
  let resolver: HostResolver | undefined;
  beforeEachBuild(compiler, { name: 'ploadin', stage: FIRST }, () => (resolver = undefined));
  return () => {
    const { resolve, resolveLoader } = compiler.options as object as {
      resolve?: { pnp?: boolean };
      resolveLoader?: object;
    };
    const Factory = compiler.resolverFactory.constructor as Factory;
    return (resolver ??= new Factory(
      resolve?.pnp ?? !!process.versions.pnp,
      resolve,
      resolveLoader,
    ).get('normal', { dependencyType: 'esm' }));
  };
}
