import type { HostCompiler, HostRequest } from '../core/bundler/host';
import type { Route, Router } from '../core/resolving/router';

/** Hears of an import that the router has seen, with the request as it was written. */
export type OnRouted = (found: HostRequest, written: string, route: Route | undefined) => undefined;

/** Routes every import through a JavaScript hook, which any bundler and any callback allow. */
export function routeEveryImport(compiler: HostCompiler, router: Router, onRouted: OnRouted): void {
  compiler.hooks.normalModuleFactory.tap('ploadin', ({ hooks: { beforeResolve } }) => {
    if (!router.isAsync)
      beforeResolve.tap('ploadin', (it) => onRouted(it, it.request, router.route(it)));
    else {
      beforeResolve.tapPromise('ploadin', async (it) =>
        onRouted(it, it.request, await router.routeAsync(it)),
      );
    }
  });
}

/** The latest route of each import, for externals to look up by what they are told of it. */
export class Routes {
  readonly #byImport = new Map<string, Route>();

  set({ contextInfo }: HostRequest, request: string, route: Route | undefined): undefined {
    if (route) this.#byImport.set(keyOf({ request, contextInfo }), route);
    else if (this.#byImport.size > 0) this.#byImport.delete(keyOf({ request, contextInfo }));
  }

  get(found: HostRequest): Route | undefined {
    return this.#byImport.size > 0 ? this.#byImport.get(keyOf(found)) : undefined;
  }
}

function keyOf({ request, contextInfo }: Omit<HostRequest, 'context'>): string {
  return `${contextInfo?.issuer ?? ''}\0${request}`;
}
