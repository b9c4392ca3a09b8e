import type { NativeBlock, NativeChunk, NativeChunkGroup } from '../bundler/native';
import type { NativeCompilation, NativeModule } from '../bundler/native';
import { compareText, ensure, reachable } from '../helpers/values';

/** A module, and a chunk that has it. `whole` is the concatenated module that it is a part of, or itself. */
export interface Member {
  readonly module: NativeModule;
  readonly whole: NativeModule;
  readonly chunk: NativeChunk;
}

/** Knows which entries and which `import()` calls load a module. Each of those is a chunk group. */
export class ChunkGroups {
  readonly members: Member[];
  readonly #entries: Set<NativeChunkGroup>;
  /** All but those of workers. */
  readonly #ofPages: Set<NativeChunkGroup>;
  /** The modules that each entry or `import()` names. */
  readonly #roots = new Map<NativeChunkGroup, Set<NativeModule | null>>();
  // The chunks of each group and the groups of each chunk are kept, since rspack asks Rust for them.
  readonly #chunks = new Map<NativeChunkGroup, { chunks: readonly NativeChunk[]; ids: string }>();
  readonly #byChunk = new Map<NativeChunk, NativeChunkGroup[]>();

  constructor(private readonly compilation: NativeCompilation) {
    const { chunks, chunkGraph, entries, entrypoints } = compilation;
    this.members = [...chunks].flatMap((chunk) =>
      [...chunkGraph.getChunkModulesIterable(chunk)].flatMap((whole) =>
        (whole.modules ?? [whole]).map((module) => ({ module, whole, chunk })),
      ),
    );
    this.#entries = new Set(entrypoints.values());
    this.#ofPages = reachable(this.#entries, (group) => group.childrenIterable);
    for (const [name, { dependencies }] of entries)
      this.#addRoots(entrypoints.get(name), dependencies);
    const modules = new Set(this.members.flatMap(({ module, whole }) => [module, whole]));
    const lazyImports = [...modules].flatMap(({ blocks }) => blocks);
    for (const block of reachable<NativeBlock>(lazyImports, ({ blocks }) => blocks))
      this.#addRoots(chunkGraph.getBlockChunkGroup(block), block.dependencies);
  }

  /** The chunks to load for a module, given all of its places. */
  chunksFor(members: readonly Member[]): NativeChunk[] {
    const all = members.flatMap((member) =>
      ensure(this.#byChunk, member.chunk, () => [...member.chunk.groupsIterable]).map((group) => ({
        ...member,
        group,
      })),
    );
    type Place = (typeof all)[number];
    const isRoot = ({ group, module, whole }: Place): boolean =>
      [module, whole.rootModule === module && whole].some(
        (it) => it && this.#roots.get(group)?.has(it),
      );
    const preferences: ((place: Place) => boolean)[] = [
      // A split chunk is also loaded by groups that need only its other modules.
      (it) => isRoot(it) || it.group.getModulePostOrderIndex(it.module) != null,
      (it) => this.#ofPages.has(it.group),
      isRoot,
      (it) => isRoot(it) && this.#entries.has(it.group),
    ];
    const best = preferences.reduce(
      (left, holds) => (left.length > 1 && left.some(holds) ? left.filter(holds) : left),
      all,
    );
    // The bundler's own order of the groups varies.
    const lists = Array.from(new Set(best.map(({ group }) => group)), (group) =>
      ensure(this.#chunks, group, () => {
        const chunks = this.#chunksOf(group);
        return { chunks, ids: chunks.map(({ id }) => id).join() };
      }),
    ).sort((a, b) => compareText(a.ids, b.ids));
    return [...new Set(lists.flatMap(({ chunks }) => chunks))];
  }

  /** The parents of an entry are those that its `dependOn` names. */
  #chunksOf(group: NativeChunkGroup): readonly NativeChunk[] {
    if (!this.#entries.has(group)) return group.chunks;
    const entries = reachable([group], (it) =>
      it.getParents().filter((one) => this.#entries.has(one)),
    );
    return [...entries].reverse().flatMap(({ chunks }) => chunks);
  }

  #addRoots(group: NativeChunkGroup | null | undefined, imports: Iterable<object>): void {
    if (!group) return;
    const roots = ensure(this.#roots, group, () => new Set());
    for (const dependency of imports) roots.add(this.compilation.moduleGraph.getModule(dependency));
  }
}
