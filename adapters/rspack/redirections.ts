import type { NativeRequest } from '../../core/bundler/native';
import type { Redirection } from '../../core/resolving/redirector';

/** The latest redirection of each import, for externals to look up by what they are told of it. */
export class Redirections {
  readonly #byImport = new Map<string, Redirection>();

  readonly set = (
    found: NativeRequest,
    written: string,
    redirection: Redirection | undefined,
  ): undefined => {
    if (redirection) this.#byImport.set(keyOf(found, written), redirection);
    else if (this.#byImport.size > 0) this.#byImport.delete(keyOf(found, written));
  };

  get(found: NativeRequest): Redirection | undefined {
    return this.#byImport.size > 0 ? this.#byImport.get(keyOf(found, found.request)) : undefined;
  }
}

function keyOf({ contextInfo, context }: NativeRequest, request: string): string {
  return `${contextInfo?.issuerLayer ?? ''}\0${contextInfo?.issuer || context}\0${request}`;
}
