import type { NativeRequest } from '../../core/bundler/native';
import type { Redirection, ImportRedirector } from '../../core/resolving/redirector';
import { redirectEveryImport } from '../shared/redirect-every-import';
import { addFirstExternals, exemptFromExternals } from './externals';
import type { WebpackCompiler } from './types';

type Import = NativeRequest & { dependencies: { readonly type: string }[] };

export function redirectImports(compiler: WebpackCompiler, redirector: ImportRedirector): void {
  if (redirector.isIdle) return;
  // By `contextInfo`, which webpack makes anew for each import and shows to externals.
  const redirections = new WeakMap<object, Redirection>();
  redirectEveryImport(compiler, redirector, {
    isMember: (found) =>
      (found as Import).dependencies[0]?.type.includes('context element') ?? false,
    onRedirected(found, _written, redirection) {
      if (redirection) redirections.set(found.contextInfo, redirection);
      if (!redirection || !('request' in redirection)) return;
      // Externals go by the first dependency's request, so they get one that has the answer.
      const [first, ...rest] = (found as Import).dependencies;
      const answered = Object.create(first!, { request: { value: redirection.request } });
      (found as Import).dependencies = [answered, ...rest];
    },
  });
  const redirectionOf = ({ contextInfo }: NativeRequest): { file?: string; external?: string } =>
    Object(redirections.get(contextInfo));
  exemptFromExternals(compiler, (found) => redirectionOf(found).file !== undefined);
  if (redirector.hasResolvers)
    addFirstExternals(compiler, (found) => redirectionOf(found).external);
}
