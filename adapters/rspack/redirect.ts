import { resolve } from 'node:path';
import { withEachCompiler } from '../../core/bundler/hooks';
import type { HostRequest } from '../../core/bundler/host';
import type { Bundler, Hook } from '../../core/bundler/types';
import { escapeRegExp } from '../../core/helpers/values';
import type { ImportRedirector } from '../../core/resolving/redirector';
import { redirectEveryImport } from '../shared/redirect-every-import';
import { letRedirectionsWin } from './externals';
import { PresetAnswers } from './presets';
import { Redirections } from './redirections';
import type { RspackCompiler } from './types';

/** With no literals, the pattern matches nothing. */
export function anyOf(literals: readonly string[]): RegExp {
  return new RegExp(literals.length > 0 ? literals.map(escapeRegExp).join('|') : '[^\\s\\S]');
}

/** A JavaScript hook costs a trip between threads per import, so filter natively where possible. */
export function redirectImports(
  root: RspackCompiler,
  bundler: Bundler,
  redirector: ImportRedirector,
  shortcuts: boolean,
): void {
  const redirections = new Redirections();
  const literals = shortcuts && !redirector.isAsync && redirector.literals();
  const isMember = redirector.hasResolvers ? memberTest(root) : () => false;
  const presets = new PresetAnswers(root, bundler);
  if (!literals)
    redirectEveryImport(root, redirector, { isMember, onRedirected: redirections.set });

  withEachCompiler(root, (compiler) => {
    letRedirectionsWin(compiler, { bundler, redirector, redirections, presets });
    if (!literals) return;
    new root.webpack.NormalModuleReplacementPlugin(anyOf(literals), (found) => {
      // The plugin calls this a second time after resolving, with `createData`.
      if (!found.createData)
        redirections.set(found, found.request, redirector.redirect(found, isMember(found)));
    }).apply(compiler);
  });
}

/** rspack 1.7 and 2.3 do not say what kind an import is, and give an entry no importer either. */
function memberTest(compiler: RspackCompiler): (found: HostRequest) => boolean {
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
