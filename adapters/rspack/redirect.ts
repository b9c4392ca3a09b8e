import { resolve } from 'node:path';
import { withEachCompiler } from '../../core/bundler/hooks';
import type { NativeRequest } from '../../core/bundler/native';
import type { Bundler, Hook } from '../../core/bundler/types';
import { escapeRegExp } from '../../core/helpers/values';
import type { ImportRedirector } from '../../core/resolving/redirector';
import { redirectEveryImport, type RedirectListener } from '../shared/redirect-every-import';
import type { Aliases } from './aliases';
import { listsOf } from './external-lists';
import { letRedirectionsWin } from './externals';
import { redirectToFailure } from './failed-imports';
import { rustPlugins } from './rust-plugins';
import { Redirections } from './redirections';
import type { RspackCompiler } from './types';

/** With no literals, the pattern matches nothing. */
export function anyOf(literals: readonly string[]): RegExp {
  return new RegExp(literals.length > 0 ? literals.map(escapeRegExp).join('|') : '[^\\s\\S]');
}

interface Parts {
  readonly bundler: Bundler;
  readonly aliases: Aliases;
  readonly shortcuts: boolean;
}

/** A JavaScript hook costs a trip between threads per import, so filter natively where possible. */
export function redirectImports(
  root: RspackCompiler,
  redirector: ImportRedirector,
  { bundler, aliases, shortcuts }: Parts,
): void {
  if (redirector.isIdle && aliases.literals.length === 0) return;
  const redirections = new Redirections();
  const literals = shortcuts && !redirector.isAsync && redirector.literals();
  const isMember = redirector.hasResolvers ? memberTest(root) : () => false;
  const onRedirected: RedirectListener['onRedirected'] = (found, ...rest) => {
    redirections.set(found, ...rest);
    found.request = aliases.rename(found.request);
  };
  aliases.renameInLoaders();
  const guarded = withoutThrowing(redirector);
  if (!literals) redirectEveryImport(root, guarded, { isMember, onRedirected });

  withEachCompiler(root, (compiler) => {
    if (!redirector.isIdle) {
      const plugins = rustPlugins(compiler, bundler);
      // A child compiler does not have the externals of the configuration.
      const lists = compiler === root ? redirector.externals() : listsOf(plugins);
      letRedirectionsWin(compiler, plugins, { redirector, redirections, lists });
    }
    if (!literals) return;
    const filter = anyOf([...literals, ...aliases.literals]);
    new root.webpack.NormalModuleReplacementPlugin(filter, (found) => {
      // The plugin calls this a second time after resolving, with `createData`.
      if (!found.createData)
        onRedirected(found, found.request, guarded.redirect(found, isMember(found)));
    }).apply(compiler);
  });
}

function withoutThrowing(redirector: ImportRedirector): Parameters<typeof redirectEveryImport>[1] {
  return {
    isAsync: redirector.isAsync,
    redirect(found, isMember) {
      try {
        return redirector.redirect(found, isMember);
      } catch (error) {
        return redirectToFailure(found, error);
      }
    },
    redirectAsync: (found, isMember) =>
      redirector.redirectAsync(found, isMember).catch((error) => redirectToFailure(found, error)),
  };
}

/** rspack 1.7 and 2.3 do not say what kind an import is, and give an entry no importer either. */
function memberTest(compiler: RspackCompiler): (found: NativeRequest) => boolean {
  const folders = new Set<string>();
  compiler.hooks.contextModuleFactory.tap('ploadin', ({ hooks }) => {
    (hooks as { afterResolve: Hook<[{ resource: string }]> }).afterResolve.tap(
      'ploadin',
      (found) => {
        if (found) folders.add(resolve(found.resource));
        return found;
      },
    );
  });
  const isEntry = (request: string): boolean =>
    Object.values(compiler.options.entry as Record<string, { import?: string[] }>).some((it) =>
      it.import?.includes(request),
    );
  return ({ request, context, contextInfo }) =>
    !contextInfo?.issuer &&
    folders.has(resolve(context)) &&
    (resolve(context) !== resolve(compiler.context) || !isEntry(request));
}
