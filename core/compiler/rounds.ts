import type { NativeCompilation, NativeModule } from '../bundler/native';
import { isSettled } from '../coordinator/in-step';
import type { Progress } from '../coordinator/progress';
import { Snapshot } from '../coordinator/snapshot';
import { announce } from '../coordinator/waiting';
import type { Inputs } from '../inputs/inputs';
import { haveSameRecords, versionsIn, type ModuleData, type Stamp } from '../records/module-data';
import type { RecordStore } from '../records/store';
import { findDependents } from '../virtual/dependents';
import type { Built, KnownRounds, RoundResult } from '../virtual/known-rounds';
import type { VirtualSource } from '../virtual/source';
import type { VirtualSources } from '../virtual/sources';

export const MOST_ROUNDS = 20;

export interface Parts {
  readonly store: RecordStore;
  readonly progress: Progress;
  readonly inputs: Inputs;
  readonly sources: VirtualSources;
  readonly known: KnownRounds;
}

/**
 * Brings the modules of one build up to date. In each round, derived code is made from the records
 * that the last round has left, and the modules that hold other code are built again.
 */
export class Rounds {
  /** The virtual modules that the build uses. */
  used: readonly VirtualSource[] = [];
  /** What a rebuild does not bring up to date. */
  stuck: readonly ModuleData[] = [];
  /** What was still outdated when the limit was reached. */
  stillChanging: readonly ModuleData[] = [];
  /** The data of the compilation's modules, and that with the data of its child compilers. */
  #collected: readonly ModuleData[] = [];
  #all: readonly ModuleData[] = [];
  #built: Built | undefined;
  readonly #stuckModules = new Set<string>();
  #rebuilds = 0;
  #snapshot: Snapshot | undefined;
  /** The sources whose code the current round has made. */
  readonly #derived = new Set<VirtualSource>();
  readonly #results: RoundResult[] = [];

  constructor(
    private readonly compilation: NativeCompilation,
    private readonly parts: Parts,
  ) {}

  /** Starts from the records that no derived module has brought in, as a clean build does. */
  async firstPass(): Promise<void> {
    this.#collect();
    await this.#rebuildOutdated();
    const built = this.#hasDerived ? this.#describeBuilt() : undefined;
    const base = this.#all.filter((it) => !built?.dependents.data.has(it));
    let known = built ? this.parts.known.leadingTo(built) : [];
    await this.#pass(0, base, async () => {
      const expected = known[this.#results.length] ?? known.at(-1);
      await this.#derive(new Map(expected?.stamps.map(([name, value]) => [name, value])));
      if (expected?.stamps.every(([name, value]) => this.#sourceOf(name)?.value === value)) {
        this.#results.push(expected);
        return [...base, ...expected.dependents];
      }
      known = [];
      await this.#rebuildOutdated();
      const inBase = new Set(base);
      this.#results.push({
        stamps: this.used.filter((it) => it.isDerived).map((it) => [it.stampName, it.value!]),
        dependents: this.#all.filter((it) => it.groups.length > 0 && !inBase.has(it)),
      });
      return this.#all;
    });
  }

  /** Goes on with the modules that other plugins have added since, in this compiler or in another. */
  async secondPass(): Promise<void> {
    this.#collect();
    await this.#rebuildOutdated();
    await this.#pass(1, this.#all, async () => {
      await this.#derive();
      await this.#rebuildOutdated();
      return this.#all;
    });
    if (this.#results.length > 0) this.parts.known.note(this.#describeBuilt(), this.#results);
  }

  /** `runRound` gives the records for the next round. */
  async #pass(
    pass: number,
    first: readonly ModuleData[],
    runRound: () => Promise<readonly ModuleData[]>,
  ): Promise<void> {
    const { progress } = this.parts;
    this.#beginRound(pass, first);
    // After a rebuild the callbacks run once more, which shows code that never stays the same.
    let isDue = this.used.some(({ generated }) => !generated);
    while (this.#hasDerived && this.stillChanging.length === 0) {
      if (!isDue && (await isSettled(progress))) break;
      const rebuilds = this.#rebuilds;
      this.#beginRound(pass, await runRound());
      isDue = this.#rebuilds > rebuilds;
    }
    // Known rounds build nothing, and a second pass may have left other code in the modules.
    await this.#rebuildOutdated();
    progress.endPass();
    announce(progress);
  }

  #beginRound(pass: number, data: readonly ModuleData[]): void {
    const { progress, store } = this.parts;
    const last = this.#snapshot;
    const isSame = last !== undefined && haveSameRecords(last.data, data);
    this.#snapshot = isSame ? last : new Snapshot(store.lister, data);
    this.#derived.clear();
    progress.beginRound(pass, this.#snapshot, !isSame);
    announce(progress);
  }

  /** `expected` has the versions that an earlier build has got in this round. */
  async #derive(expected?: ReadonlyMap<string, string>): Promise<void> {
    const due = this.used.filter((it) => it.isDerived && !this.#derived.has(it));
    const held = due.some(({ isCached }) => isCached) ? versionsIn(this.#all) : undefined;
    await Promise.all(
      due.map((source) => {
        this.#derived.add(source);
        const known = [held, expected].map((it) => it?.get(source.stampName));
        return source.derive(this.#snapshot!.data, known);
      }),
    );
  }

  /** During a round, it also makes the derived code that a rebuild is the first to import. */
  async #rebuildOutdated(): Promise<void> {
    const { compilation } = this;
    const { store, inputs, sources } = this.parts;
    const findOutdated = (): NativeModule[] =>
      store.modulesWith(
        compilation,
        this.#collected.filter((data) => inputs.isOutdated(data)),
      );
    for (;;) {
      this.used = await sources.usedBy(this.#all);
      if (this.#derived.size > 0) await this.#derive();
      await inputs.ask(this.#all);
      const outdated = findOutdated();
      const isStuck = (module: NativeModule): boolean =>
        this.#stuckModules.has(module.identifier());
      const next = outdated.filter((it) => !isStuck(it));
      if (next.length === 0 || this.#rebuilds >= MOST_ROUNDS) {
        this.stuck = outdated.filter(isStuck).map((it) => store.tracker.dataOf(it)!);
        this.stillChanging = next.map((it) => store.tracker.dataOf(it)!);
        return;
      }
      const rebuilt = new Set(next.map((it) => it.identifier()));
      this.#rebuilds++;
      await store.tracker.rebuild(compilation, next);
      this.#collect();
      for (const id of findOutdated().map((it) => it.identifier()))
        if (rebuilt.has(id)) this.#stuckModules.add(id);
    }
  }

  #collect(): void {
    const { store } = this.parts;
    const collected = store.collectModuleData(this.compilation);
    const earlier = new Set(this.#built && this.#collected);
    if (collected.length !== earlier.size || !collected.every((it) => earlier.has(it)))
      this.#built = undefined;
    this.#collected = collected;
    this.#all = collected.concat(store.children.dataOf(this.compilation));
  }

  #describeBuilt(): Built {
    if (this.#built) return this.#built;
    const isDerived = ([name]: Stamp): boolean => this.#sourceOf(name)?.isDerived === true;
    const holders = this.#collected.filter(({ stamps }) => stamps.some(isDerived));
    return (this.#built = {
      stamps: holders.flatMap(({ stamps }) => stamps.filter(isDerived)),
      dependents: findDependents(this.compilation, this.parts.store, holders),
    });
  }

  #sourceOf(stampName: string): VirtualSource | undefined {
    return this.parts.sources.ofStamp(stampName);
  }

  get #hasDerived(): boolean {
    return this.used.some(({ isDerived }) => isDerived);
  }
}
