import { FIRST } from '../../core/bundler/hooks';
import type { HostRequest } from '../../core/bundler/host';
import type { Router } from '../../core/resolving/router';
import { routeEveryImport, Routes } from '../routes';
import type { WebpackCompiler } from './types';

type Answer = (error: undefined, external?: string) => void;

interface Intercepted {
  intercept(interceptor: { register(tap: object): object }): void;
}

export function route(compiler: WebpackCompiler, router: Router): void {
  const routes = new Routes();
  routeEveryImport(compiler, router, (found, written, route) => {
    if (!route || 'external' in route) return routes.set(found, written, route);
    const request = 'file' in route ? route.file : route.request;
    routes.set(found, request, undefined);
    // Externals go by the first dependency's request, so they get one that has the answer.
    const data = found as HostRequest & { dependencies: object[] };
    const [first, ...rest] = data.dependencies;
    data.dependencies = [Object.create(first!, { request: { value: request } }), ...rest];
  });
  if (!router.hasResolvers) return;

  const lookUp = (found: HostRequest, answer: Answer): void =>
    answer(undefined, (routes.get(found) as { external: string } | undefined)?.external);
  // It has to come before the config's externals and the presets, which were applied earlier.
  let isOurs = false;
  (compiler.hooks.compile as unknown as Intercepted).intercept({
    register: (tap) => (isOurs ? { ...tap, stage: FIRST } : tap),
  });
  isOurs = true;
  new compiler.webpack.ExternalsPlugin(compiler.options.externalsType ?? 'var', [lookUp]).apply(
    compiler,
  );
  isOurs = false;
}
