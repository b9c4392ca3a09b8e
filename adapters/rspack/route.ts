import type { Bundler } from '../../core/bundler/types';
import { escapeRegExp } from '../../core/helpers/values';
import type { Router } from '../../core/resolving/router';
import { routeEveryImport, Routes } from '../routes';
import { letRoutesWin } from './externals';
import type { RspackCompiler } from './types';

export function anyOf(literals: readonly string[]): RegExp {
  return new RegExp(literals.map(escapeRegExp).join('|'));
}

/** A JavaScript hook costs a trip between threads per import, so filter natively where possible. */
export function route(
  compiler: RspackCompiler,
  bundler: Bundler,
  router: Router,
  shortcuts: boolean,
): void {
  const routes = new Routes();
  letRoutesWin(compiler, bundler, router, routes);
  const literals = shortcuts && !router.isAsync && router.literals();
  if (!literals) return routeEveryImport(compiler, router, (...args) => routes.set(...args));

  new compiler.webpack.NormalModuleReplacementPlugin(anyOf(literals), (found) => {
    // It calls a second time, after resolving.
    if (!found.createData) routes.set(found, found.request, router.route(found));
  }).apply(compiler);
}
