import { LAST } from '../../core/bundler/hooks';
import type { Bundler } from '../../core/bundler/types';
import { isAtLeast } from '../../core/helpers/values';
import type { ModuleTracker } from '../../core/records/tracker';
import { knownPackages } from '../shared/known-packages';
import { Barrels } from './barrels';
import type { RspackCaches } from './caches';
import { DroppedEntries } from './dropped-entries';
import { reportFormerFiles } from './former-files';
import { nearestFirst } from './graph';
import { dataIn, MarkerReader } from './marker-reader';
import type { MarkerWriter } from './marker-writer';
import { rebuild } from './rebuild';
import type { RspackCompiler } from './types';
import { hideFromWatcher, hideMarkers } from './unwatched';

const { isExtractedStylesheet } = knownPackages;

interface Parts {
  readonly bundler: Bundler;
  readonly caches: Pick<RspackCaches, 'markChanged' | 'markImmutable' | 'notes'>;
  readonly writer: MarkerWriter;
  readonly shortcuts: boolean;
  /** Whether records may be read before `seal`. */
  readsEarly(): boolean;
}

/** Keeps a module's data in markers. */
export function trackModules(
  compiler: RspackCompiler,
  { bundler, caches, writer, shortcuts, readsEarly }: Parts,
): ModuleTracker {
  const reader = new MarkerReader(writer.large);
  const allMissingOf = hideMarkers(compiler);
  const dropped = new DroppedEntries(compiler, bundler, caches.notes, readsEarly);
  compiler.hooks.shutdown.tap('ploadin', () => writer.large.prune());
  caches.markImmutable(writer.folder);
  compiler.hooks.thisCompilation.tap('ploadin', (compilation) => {
    compilation.hooks.seal.tap({ name: 'ploadin', stage: LAST }, () => writer.large.forgetUnused());
    reader.beginBuild();
    hideFromWatcher(compiler);
  });
  // On rspack 1.7 an extracted stylesheet copies the dependencies of the first module that had it,
  // and can outlast that module.
  const copiesMarkers = !isAtLeast(bundler.version, '2.3');
  if (!isAtLeast(bundler.version, '2')) reportFormerFiles(compiler, caches);

  const collectAtOnce: ModuleTracker['collectAtOnce'] = (compilation) => {
    if (compilation.compiler.isChild() || dropped.mayLingerIn(compilation)) return undefined;
    const markers = reader.markersIn(allMissingOf(compilation));
    if (copiesMarkers && markers.some(({ place }) => place === 'importer')) return undefined;
    return dataIn(markers.filter(({ place }) => place !== 'child'));
  };

  const barrels = new Barrels(compiler, {
    bundler,
    isWarm: () => caches.notes.isWarm,
    collect: (compilation) => reader.markersIn(allMissingOf(compilation)).map(({ data }) => data),
    rebuild: (compilation, modules) => rebuild(bundler, compilation, modules),
  });

  return {
    store: (context, data) => writer.store(context, data),
    dataOf(module) {
      // Concatenated modules and extracted stylesheets have the markers of other modules.
      if (module.modules || isExtractedStylesheet(module)) return undefined;
      const paths = module.buildInfo.missingDependencies as Iterable<string>;
      return dataIn(reader.markersIn(paths))[0];
    },
    modules: (compilation) =>
      dropped.mayLingerIn(compilation)
        ? dropped.modulesOfOthers(compilation)
        : nearestFirst(compilation),
    collectAtOnce: shortcuts ? collectAtOnce : undefined,
    followImports: () => (context) => writer.follow(context),
    rebuild: (compilation, modules) => barrels.rebuild(compilation, modules),
    expire: (stamps) => caches.markChanged(stamps.map((name) => writer.pathOfStamp(name))),
  };
}
