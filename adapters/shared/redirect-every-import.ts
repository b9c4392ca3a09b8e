import type { NativeCompiler, NativeRequest } from '../../core/bundler/native';
import type { Redirection, ImportRedirector } from '../../core/resolving/redirector';

export interface RedirectListener {
  /** Whether an import is of a member of a `require.context`. */
  isMember(found: NativeRequest): boolean;
  /** Hears of an import that the redirector has seen, with the request as it was written. */
  onRedirected(
    found: NativeRequest,
    written: string,
    redirection: Redirection | undefined,
  ): undefined;
}

/** Redirects every import through a JavaScript hook, which any bundler and any callback allow. */
export function redirectEveryImport(
  compiler: NativeCompiler,
  redirector: Pick<ImportRedirector, 'isAsync' | 'redirect' | 'redirectAsync'>,
  { isMember, onRedirected }: RedirectListener,
): void {
  compiler.hooks.normalModuleFactory.tap('ploadin', ({ hooks: { beforeResolve } }) => {
    if (!redirector.isAsync)
      beforeResolve.tap('ploadin', (it) =>
        onRedirected(it, it.request, redirector.redirect(it, isMember(it))),
      );
    else {
      beforeResolve.tapPromise('ploadin', async (it) =>
        onRedirected(it, it.request, await redirector.redirectAsync(it, isMember(it))),
      );
    }
  });
}
