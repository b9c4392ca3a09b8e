import type { Adapter } from '../../core/compiler/adapter';
import { isAtLeast } from '../../core/helpers/values';
import type { ExternalsList } from '../../core/resolving/externals';
import { setUpBundle } from '../shared/bundle-compiler';
import { environmentOf } from '../shared/environment';
import { knownPackages } from '../shared/known-packages';
import { workAroundOtherLoaders } from '../shared/other-loaders';
import { escapeOwnLoaders } from '../shared/own-files';
import { placeVirtualModules } from '../shared/virtual-files';
import { Aliases } from './aliases';
import { RspackCaches } from './caches';
import { keepOffDisk } from './child-cache';
import { contextMembers } from './context';
import { entryAdder } from './entries';
import { listsOf } from './external-lists';
import { rustPlugins } from './rust-plugins';
import { trackModules } from './tracker';
import { flawOfSideModule, mendSideRequests, sideModuleBundler } from './side-modules';
import type { RspackCompiler } from './types';
import { LargeRecords } from './large-records';
import { MarkerWriter } from './marker-writer';
import { markerFolder } from './markers';
import { resolverOfEachBuild } from './resolver';
import { anyOf, redirectImports } from './redirect';

const hashEscape = '\u200b';

export function rspackAdapter(compiler: RspackCompiler, shortcuts: boolean): Adapter {
  // `version` is that of the webpack which rspack imitates.
  const version = compiler.webpack.rspackVersion;
  const isVersion2 = isAtLeast(version, '2');
  const caches = new RspackCaches(compiler, isVersion2);
  const writer = new MarkerWriter(markerFolder(compiler.context), new LargeRecords(caches));
  const bundler = { name: 'rspack', version } as const;
  const env = environmentOf(compiler);
  const aliases = new Aliases(compiler);
  const bundleSideModules = sideModuleBundler(compiler, bundler);
  let externals: readonly ExternalsList[] | undefined;
  let hasVirtualModules = false;
  return {
    bundler,
    env,
    caches,
    hashEscape,
    classes: compiler.webpack,
    known: knownPackages,
    contextMembers: contextMembers({
      cacheLosesDiagnostics: !isVersion2 && caches.isPersistent,
    }),
    contentCondition(filter) {
      const literals = shortcuts && isAtLeast(version, '2.3') ? filter.literals() : undefined;
      if (!literals) return {};
      return { codeFilter: literals.length === 1 ? literals[0] : anyOf(literals) };
    },
    setSideEffects: ({ _module }, hasAny) =>
      void (_module.factoryMeta = { sideEffectFree: !hasAny }),
    flawOfSideModule,
    resolver: resolverOfEachBuild(compiler, isVersion2, aliases.rename),
    externals: () => externals ?? listsOf(rustPlugins(compiler, bundler)),
    prepareAliases: (given) => aliases.add(given),
    usesRuleGenerator(type) {
      // rspack 1.7 and 2.3 cannot merge a rule's options into those of another type, and drop them.
      const byType = compiler.options.module.generator ?? {};
      return type !== 'asset/resource' || !byType.asset || byType[type] !== undefined;
    },
    ...entryAdder(compiler, isVersion2),
    prepareForRule() {},
    prepareBundle(child, script) {
      setUpBundle(child, script, rustPlugins(child as RspackCompiler, bundler));
      keepOffDisk(child);
    },
    bundleSideModules() {
      bundleSideModules();
      mendSideRequests(compiler);
    },
    redirectImports(redirector) {
      // The native plugins are about to be edited.
      if (!redirector.isIdle) externals = redirector.externals();
      redirectImports(compiler, redirector, { bundler, aliases, shortcuts });
    },
    placeVirtualModules(fileOf) {
      hasVirtualModules = true;
      placeVirtualModules(compiler, fileOf, hashEscape);
    },
    workAroundOtherLoaders() {
      workAroundOtherLoaders(compiler);
      escapeOwnLoaders(compiler.options.module.rules, hashEscape);
    },
    trackModules: () =>
      trackModules(compiler, {
        bundler,
        caches,
        writer,
        shortcuts,
        readsEarly: () => hasVirtualModules,
      }),
  };
}
