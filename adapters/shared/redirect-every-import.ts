import type { HostCompiler, HostRequest } from '../../core/bundler/host';
import type { Route, Router } from '../../core/resolving/redirector';

export interface RouteListener {
  /** Whether an import is of a member of a `require.context`. */
  isMember(found: HostRequest): boolean;
  /** Hears of an import that the router has seen, with the request as it was written. */
  onRouted(found: HostRequest, written: string, route: Route | undefined): undefined;
}

/** Routes every import through a JavaScript hook, which any bundler and any callback allow. */
export function routeEveryImport(
  compiler: HostCompiler,
  router: Router,
  { isMember, onRouted }: RouteListener,
): void {
  compiler.hooks.normalModuleFactory.tap('ploadin', ({ hooks: { beforeResolve } }) => {
    if (!router.isAsync)
      beforeResolve.tap('ploadin', (it) =>
        onRouted(it, it.request, router.route(it, isMember(it))),
      );
    else {
      beforeResolve.tapPromise('ploadin', async (it) =>
        onRouted(it, it.request, await router.routeAsync(it, isMember(it))),
      );
    }
  });
}
