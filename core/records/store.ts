import { beforeLoaders, FIRST, LAST } from '../bundler/hooks';
import type { HostCompilation, HostCompiler, HostContext } from '../bundler/host';
import { ensure } from '../helpers/values';
import { addStamp, adopt, emptyCargo, isEmpty, openCargo } from './module-data';
import type { Cargo, Stamp } from './module-data';
import { followChildren } from './children';
import { followImports } from './imported';
import { RecordLister, toStoredPath } from './list';
import type { ModuleTracker, RecordsAdapter, StampJudge } from './tracker';

/** Stores records and stamps with one compiler's modules, and finds those of a build again. */
export class RecordStore {
  readonly tracker: ModuleTracker;
  readonly lister: RecordLister;
  readonly #ofChildren = new WeakMap<HostCompilation, { cargo: Cargo; suspects: string[] }[]>();
  readonly #recorded = new WeakMap<HostContext, Map<string, string[]>>();
  #ofSelfCachingChild: Cargo | undefined;

  constructor(
    private readonly compiler: HostCompiler,
    private readonly adapter: RecordsAdapter,
    stamps: StampJudge,
  ) {
    this.tracker = adapter.trackModules(stamps);
    this.lister = new RecordLister(compiler.context);
    compiler.hooks.compilation.tap({ name: 'ploadin', stage: FIRST }, (compilation) =>
      this.#follow(compilation),
    );
  }

  record(context: HostContext, owner: string, resource: [string, string], json: string): void {
    const cargo = openCargo(context._module);
    let parcel = cargo.parcels.find((it) => it.owner === owner && !it.isAdopted);
    if (!parcel) {
      const [path, suffix] = [toStoredPath(this.compiler.context, resource[0]), resource[1]];
      parcel = { owner, path, suffix, layer: context._module.layer ?? '', calls: [] };
      cargo.parcels.push(parcel);
    }

    // A bundler may build a module twice with one `buildInfo`, so a call replaces its twin's data.
    const { loaders, loaderIndex } = context;
    const slot = `${loaders[loaderIndex]?.normalExecuted ? 'loader' : 'pitch'} ${loaderIndex}`;
    const lists = ensure(this.#recorded, context, () => new Map<string, string[]>());
    const data = ensure(lists, `${slot} ${owner}`, () => []);
    data.push(json);
    const call = parcel.calls.find((it) => it.slot === slot);
    if (call) call.data = data;
    else parcel.calls.push({ slot, data });
    this.tracker.stored?.(context, cargo);
  }

  stamp(context: HostContext, stamp: Stamp): void {
    const cargo = openCargo(context._module);
    addStamp(cargo, stamp);
    this.tracker.stored?.(context, cargo);
  }

  /** The cargo of a compilation's child compilers that none of its modules carries. */
  ofChildren(compilation: HostCompilation, carried: ReadonlyMap<string, Cargo>): Cargo[] {
    const cargoes = (this.#ofChildren.get(compilation) ?? [])
      // A module can be built, and its child run, in the very build that drops it.
      .filter(({ suspects }) => suspects.length === 0 || suspects.some((id) => carried.has(id)))
      .map(({ cargo }) => cargo);
    const remembered = compilation.compiler.isChild() ? undefined : this.#ofSelfCachingChild;
    return remembered ? [...cargoes, remembered] : cargoes;
  }

  #follow(compilation: HostCompilation): void {
    const { tracker } = this;
    const carry = (context: HostContext, cargoes: Cargo[]): void => {
      if (cargoes.every(isEmpty)) return;
      const cargo = adopt(openCargo(context._module), cargoes);
      tracker.stored?.(context, cargo);
    };
    const wrapImports = followImports(compilation, { tracker, carry, known: this.adapter.known });
    const watchForChildren = followChildren(compilation, {
      carry,
      cargoOfChild: (child) => {
        const carried = tracker.survey(child);
        return adopt(emptyCargo(), [...carried.values(), ...this.ofChildren(child, carried)]);
      },
      keep: (child, cargo, contexts) => {
        if (this.adapter.known.keepsOwnCache(child)) {
          this.#ofSelfCachingChild = cargo;
          return;
        }
        const suspects = contexts.map((context) => {
          // It has to run the child again next time. Empty cargo makes a survey list it.
          context.cacheable(false);
          const empty = openCargo(context._module);
          tracker.stored?.(context, empty);
          return context._module.identifier();
        });
        ensure(this.#ofChildren, compilation, () => []).push({ cargo, suspects });
      },
    });

    beforeLoaders(
      compilation,
      this.adapter.classes,
      { name: 'ploadin', stage: LAST },
      (context) => {
        tracker.entered?.(context);
        wrapImports(context);
        watchForChildren(context);
      },
    );
  }
}
