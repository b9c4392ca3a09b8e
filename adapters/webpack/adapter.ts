import type { Adapter } from '../../core/adapter';
import { SCHEME, splitRequest } from '../../core/virtual/id';
import { unavailable } from '../../core/loader/context';
import type { Hook } from '../../core/bundler/types';
import { isAtLeast } from '../../core/helpers/values';
import { knownPackages } from '../known-packages';
import { routeEveryImport } from '../route-every-import';
import { webpackCaches } from './caches';
import { trackModules } from './tracker';
import type { WebpackCompiler } from './types';

interface SchemeHooks {
  resolveForScheme: { for(scheme: string): Hook<[Record<string, string>]> };
}

const emitDiagnostic = unavailable(
  'context.experiments.emitDiagnostic() exists only on rspack. Use emitError() or emitWarning().',
);

export function webpackAdapter(compiler: WebpackCompiler, shortcuts: boolean): Adapter {
  const { version } = compiler.webpack;
  const bundler = { name: 'webpack', version } as const;
  return {
    bundler,
    caches: webpackCaches(compiler, bundler),
    classes: compiler.webpack,
    known: knownPackages,
    contextMembers: {
      experiments: (context, plugin) => ({ emitDiagnostic: emitDiagnostic(context, plugin) }),
    },
    contentCondition: (filter) =>
      shortcuts && isAtLeast(version, '5.113') ? { sourceTest: filter.matches } : {},
    route(router) {
      routeEveryImport(compiler, router);
      compiler.hooks.normalModuleFactory.tap('ploadin', ({ hooks }) => {
        // webpack 5 gives a resource with a scheme no path, so no rule's `test` would match it.
        (hooks as unknown as SchemeHooks).resolveForScheme.for(SCHEME).tap('ploadin', (data) => {
          const [path, query] = splitRequest(data.resource!);
          if (router.virtuals.has(path))
            Object.assign(data, { path, query, context: compiler.context });
        });
      });
    },
    trackModules: (isStale) => trackModules(compiler, bundler, isStale),
    countNativePlugins: () => 0,
    whyOffThread: (_item, rule) =>
      rule.threads ? 'its rule has "threads", so it may run in another thread' : undefined,
  };
}
