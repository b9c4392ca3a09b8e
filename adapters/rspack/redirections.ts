import type { HostRequest } from '../../core/bundler/host';
import type { Route } from '../../core/resolving/redirector';

/** The latest route of each import, for externals to look up by what they are told of it. */
export class Routes {
  readonly #byImport = new Map<string, Route>();

  readonly set = (found: HostRequest, written: string, route: Route | undefined): undefined => {
    if (route) this.#byImport.set(keyOf(found, written), route);
    else if (this.#byImport.size > 0) this.#byImport.delete(keyOf(found, written));
  };

  get(found: HostRequest): Route | undefined {
    return this.#byImport.size > 0 ? this.#byImport.get(keyOf(found, found.request)) : undefined;
  }
}

function keyOf({ contextInfo, context }: HostRequest, request: string): string {
  return `${contextInfo?.issuer || context}\0${request}`;
}
