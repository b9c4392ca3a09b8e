/** A module of constants can be in no chunk, and yet in the output: inlined into those that use it. */
import type { NativeChunkGroup, NativeCompilation, NativeModule } from '../../bundler/native';
import type { KnownPackages } from '../../bundler/known-packages';
import { ensure } from '../../helpers/values';

/** The inlined modules that each module uses. */
export type Uses = ReadonlyMap<NativeModule, ReadonlySet<NativeModule>>;

/** A place in a chunk group's import order. Earlier numbers count first. */
export type Rank = readonly [index: number, depth: number, position: number];

export function findInlined(
  { moduleGraph }: NativeCompilation,
  outsideChunks: readonly NativeModule[],
  known: KnownPackages,
): Uses {
  const uses = new Map<NativeModule, Set<NativeModule>>();
  for (const module of outsideChunks) {
    if (!moduleGraph.getExportsInfo(module).isUsed(undefined)) continue;
    for (const { dependency } of moduleGraph.getIncomingConnections(module)) {
      const user =
        dependency && known.usesExport(dependency) && moduleGraph.getParentModule(dependency);
      if (user) ensure(uses, user, () => new Set()).add(module);
    }
  }
  return uses;
}

/** Where the modules that are inlined into `user` would stand, had they not been. */
export function ranksOfInlined(
  { moduleGraph }: NativeCompilation,
  group: NativeChunkGroup,
  user: NativeModule,
  inlined: ReadonlySet<NativeModule>,
): [NativeModule, Rank][] {
  const depth = group.getModulePreOrderIndex(user) ?? 0;
  const importsOf = (module: NativeModule): NativeModule[] =>
    module.dependencies.flatMap((it) => moduleGraph.getResolvedModule(it) ?? []);
  /** Whether the import order comes to a module while it is at `importer`. */
  const isBelow = (module: NativeModule, importer: NativeModule): boolean =>
    (group.getModulePreOrderIndex(module) ?? -1) > group.getModulePreOrderIndex(importer)! &&
    group.getModulePostOrderIndex(module)! < group.getModulePostOrderIndex(importer)!;
  const firstAt = (module: NativeModule): number => {
    const first = importsOf(module).find((it) => isBelow(it, module));
    return first ? firstAt(first) : group.getModulePostOrderIndex(module)!;
  };

  const ranks = new Map<NativeModule, Rank>();
  let last = firstAt(user) - 1;
  // One that is reached through a re-export is not among the imports, and comes after them.
  for (const module of [...importsOf(user), ...inlined]) {
    if (inlined.has(module)) ensure(ranks, module, (): Rank => [last + 0.5, depth, ranks.size]);
    else if (isBelow(module, user)) last = Math.max(last, group.getModulePostOrderIndex(module)!);
  }
  return [...ranks];
}
