import type { HostRequest } from '../../core/bundler/host';
import type { Route, Router } from '../../core/resolving/redirector';
import { routeEveryImport } from '../shared/redirect-every-import';
import { addFirstExternals, exemptFromExternals } from './externals';
import type { WebpackCompiler } from './types';

type Import = HostRequest & { dependencies: { readonly type: string }[] };

export function route(compiler: WebpackCompiler, router: Router): void {
  // By `contextInfo`, which webpack makes anew for each import and shows to externals.
  const routes = new WeakMap<object, Route>();
  routeEveryImport(compiler, router, {
    isMember: (found) =>
      (found as Import).dependencies[0]?.type.includes('context element') ?? false,
    onRouted(found, _written, route) {
      if (route) routes.set(found.contextInfo, route);
      if (!route || !('request' in route)) return;
      // Externals go by the first dependency's request, so they get one that has the answer.
      const [first, ...rest] = (found as Import).dependencies;
      const answered = Object.create(first!, { request: { value: route.request } });
      (found as Import).dependencies = [answered, ...rest];
    },
  });
  const routeOf = ({ contextInfo }: HostRequest): { file?: string; external?: string } =>
    Object(routes.get(contextInfo));
  exemptFromExternals(compiler, (found) => routeOf(found).file !== undefined);
  if (router.hasResolvers) addFirstExternals(compiler, (found) => routeOf(found).external);
}
