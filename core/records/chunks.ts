import type { HostChunk, HostCompilation, HostModule } from '../bundler/host';
import type { KnownPackages } from '../bundler/known-packages';
import type { RecordLister } from './list';
import type { RecordGroup } from './module-data';
import type { ModuleTracker } from './tracker';

/** The records of a chunk's modules, in import order. */
export function groupsOfChunk(
  compilation: HostCompilation,
  chunk: HostChunk,
  {
    tracker,
    known,
    lister,
  }: { tracker: ModuleTracker; known: KnownPackages; lister: RecordLister },
): RecordGroup[] {
  // CSS extraction puts a new module in the chunk, and may drop the one that ran the loaders.
  const carrierOf = (module: HostModule): HostModule =>
    (known.isExtractedStylesheet(module) && compilation.moduleGraph.getIssuer(module)) || module;
  const [chunkGroup] = chunk.groupsIterable;
  const indexOf = (module: HostModule): number => chunkGroup?.getModulePostOrderIndex(module) ?? 0;
  // A concatenated module has no index in the group; its parts do.
  const groups = [...compilation.chunkGraph.getChunkModulesIterable(chunk)]
    .flatMap((outer) => outer.modules ?? [outer])
    .sort((a, b) => indexOf(a) - indexOf(b))
    .flatMap((module) => tracker.dataOf(carrierOf(module))?.groups.toSorted(lister.compare) ?? []);
  return [...new Set(groups)];
}
