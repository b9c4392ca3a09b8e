import type { Adapter } from '../../core/compiler/adapter';
import { unavailable } from '../../core/loader/context';
import { SIDE_REQUEST } from '../../core/loader/side-requests';
import { isAtLeast } from '../../core/helpers/values';
import { setUpBundle } from '../shared/bundle-compiler';
import { environmentOf } from '../shared/environment';
import { knownPackages } from '../shared/known-packages';
import { workAroundOtherLoaders } from '../shared/other-loaders';
import { placeVirtualModules } from '../shared/virtual-files';
import { keepBuiltInTypes } from './built-in-types';
import { webpackCaches } from './caches';
import { entryAdder } from './entries';
import { exemptFromExternals, externalsOf } from './externals';
import { redirectImports } from './redirect';
import { prepareForRule } from './rules';
import { sideEffectsSetter } from './side-effects';
import { trackModules } from './tracker';
import type { WebpackCompiler } from './types';

const hashEscape = '\0';
const emitDiagnostic = unavailable(
  'context.experiments.emitDiagnostic() exists only on rspack. Use emitError() or emitWarning().',
);

export function webpackAdapter(compiler: WebpackCompiler, shortcuts: boolean): Adapter {
  const { version } = compiler.webpack;
  const bundler = { name: 'webpack', version } as const;
  const env = environmentOf(compiler);
  return {
    bundler,
    env,
    caches: webpackCaches(compiler, bundler),
    hashEscape,
    classes: compiler.webpack,
    known: knownPackages,
    contextMembers: {
      experiments: (context, plugin) => ({ emitDiagnostic: emitDiagnostic(context, plugin) }),
    },
    contentCondition: (filter) =>
      shortcuts && isAtLeast(version, '5.113') ? { sourceTest: filter.matches } : {},
    setSideEffects: sideEffectsSetter(compiler),
    flawOfSideModule: () => undefined,
    // Before a build, webpack 5's caches of resolutions still see the files of the last one.
    resolver: (options) =>
      compiler.resolverFactory.get('normal', {
        dependencyType: 'esm',
        ...options,
        cache: false,
        unsafeCache: false,
      }),
    externals: () => externalsOf(compiler, bundler),
    prepareAliases: (aliases) => aliases,
    usesRuleGenerator: () => true,
    addEntry: entryAdder(compiler),
    requestsForAddedEntries: () => [],
    prepareForRule: (rule, plugin) => prepareForRule(compiler, rule, plugin),
    prepareBundle: setUpBundle,
    bundleSideModules: () =>
      exemptFromExternals(compiler, ({ request }) => SIDE_REQUEST.test(request)),
    redirectImports: (redirector) => redirectImports(compiler, redirector),
    placeVirtualModules: (fileOf) => placeVirtualModules(compiler, fileOf, hashEscape),
    workAroundOtherLoaders() {
      workAroundOtherLoaders(compiler);
      keepBuiltInTypes(compiler);
    },
    trackModules: (isStale) => trackModules(compiler, bundler, isStale),
  };
}
