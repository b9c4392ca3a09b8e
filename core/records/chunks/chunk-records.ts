import type { NativeChunk, NativeCompilation, NativeModule } from '../../bundler/native';
import type { KnownPackages } from '../../bundler/known-packages';
import { ensure } from '../../helpers/values';
import type { RecordLister } from '../list';
import type { RecordGroup } from '../module-data';
import type { ModuleTracker } from '../tracker';
import { findInlined, type Uses } from './inlined';
import { inImportOrder } from './order';
import { Stylesheets } from './stylesheets';

interface Parts {
  readonly tracker: Pick<ModuleTracker, 'dataOf' | 'modules'>;
  readonly lister: Pick<RecordLister, 'compare' | 'resourceOf'>;
  readonly known: KnownPackages;
}

/** The records of each chunk of one compilation, whose chunks no longer change. */
export class ChunkRecords {
  readonly #stylesheets: Stylesheets;
  readonly #groupsByChunk = new Map<NativeChunk, RecordGroup[]>();
  readonly #groupsByModule = new Map<NativeModule, readonly RecordGroup[]>();
  readonly #members = new Map<NativeChunk, NativeModule[]>();
  readonly #inlined: Uses;

  constructor(
    private readonly compilation: NativeCompilation,
    private readonly parts: Parts,
  ) {
    const { tracker, lister, known } = parts;
    this.#stylesheets = new Stylesheets(compilation, known, lister, (it) => this.#storedIn(it));
    const inChunks = new Set([...compilation.chunks].flatMap((chunk) => this.#membersOf(chunk)));
    const outside = [...tracker.modules(compilation)].filter(
      (module) => !inChunks.has(module) && this.#storedIn(module).length > 0,
    );
    this.#inlined = findInlined(compilation, outside, known);
  }

  /** In import order. */
  groupsOf(chunk: NativeChunk): RecordGroup[] {
    return ensure(this.#groupsByChunk, chunk, () => {
      const groupsAt = (module: NativeModule): readonly RecordGroup[] =>
        this.#stylesheets.groupsAt(module);
      const ordered = inImportOrder(this.compilation, chunk, {
        members: this.#membersOf(chunk),
        matters: (module) => groupsAt(module).length > 0,
        inlined: this.#inlined,
      });
      return [...new Set(ordered.flatMap(groupsAt))];
    });
  }

  /** A concatenated module has no place in the import order; its parts do. */
  #membersOf(chunk: NativeChunk): NativeModule[] {
    return ensure(this.#members, chunk, () =>
      [...this.compilation.chunkGraph.getChunkModulesIterable(chunk)].flatMap(
        (module) => module.modules ?? [module],
      ),
    );
  }

  /** What it has adopted comes first, as its imports would. */
  #storedIn(module: NativeModule): readonly RecordGroup[] {
    const { tracker, lister } = this.parts;
    return ensure(this.#groupsByModule, module, () =>
      (tracker.dataOf(module)?.groups ?? []).toSorted(
        (a, b) => Number(!a.isAdopted) - Number(!b.isAdopted) || lister.compare(a, b),
      ),
    );
  }
}
