import type { HostChunk, HostCompilation, HostModule } from '../bundler/host';
import type { KnownPackages } from '../bundler/known-packages';
import type { Cargo } from './module-data';

/** The cargo of a chunk's modules, in import order. */
export function cargoOfChunk(
  compilation: HostCompilation,
  chunk: HostChunk,
  carried: ReadonlyMap<string, Cargo>,
  known: KnownPackages,
): Cargo[] {
  const [group] = chunk.groupsIterable;
  const found = new Map<Cargo, number>();
  for (const outer of compilation.chunkGraph.getChunkModulesIterable(chunk)) {
    // A concatenated module has no index in the group; its parts do.
    for (const module of outer.modules ?? [outer]) {
      const cargo = carried.get(carrierOf(compilation, module, known).identifier());
      if (cargo && !found.has(cargo)) found.set(cargo, group?.getModulePostOrderIndex(module) ?? 0);
    }
  }
  return [...found.keys()].sort((a, b) => found.get(a)! - found.get(b)!);
}

/** CSS extraction puts a new module in the chunk, and may drop the one that ran the loaders. */
function carrierOf(
  compilation: HostCompilation,
  module: HostModule,
  known: KnownPackages,
): HostModule {
  if (!known.isExtractedStylesheet(module)) return module;
  return compilation.moduleGraph.getIssuer(module) ?? module;
}
