import type { HostClasses, HostCompiler, HostRequest } from '../core/bundler/host';
import type { Router } from '../core/resolving/router';

/** Routes every import through a JavaScript hook, which any bundler and any callback allow. */
export function routeEveryImport(
  compiler: HostCompiler & { webpack: HostClasses },
  router: Router,
): void {
  const externals = new Map<string, string>();
  const keyOf = ({ request, contextInfo }: HostRequest): string =>
    `${contextInfo?.issuer ?? ''}\0${request}`;
  const note = (found: HostRequest, external: string | undefined): undefined => {
    if (external !== undefined) externals.set(keyOf(found), external);
    else if (externals.size > 0) externals.delete(keyOf(found));
  };

  compiler.hooks.normalModuleFactory.tap('ploadin', ({ hooks: { beforeResolve } }) => {
    if (!router.isAsync) beforeResolve.tap('ploadin', (found) => note(found, router.route(found)));
    else beforeResolve.tapPromise('ploadin', async (it) => note(it, await router.routeAsync(it)));
  });
  if (!router.hasResolvers) return;
  const lookUp = (found: HostRequest, answer: (error: undefined, name?: string) => void): void =>
    answer(undefined, externals.get(keyOf(found)));
  const type = compiler.options.externalsType ?? 'var';
  new compiler.webpack.ExternalsPlugin(type, [lookUp]).apply(compiler);
}
