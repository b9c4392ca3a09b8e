import type { Dependency } from '../bundler/dependencies';
import type { NativeContext } from '../bundler/native';
import type { KnownPackages } from '../bundler/known-packages';
import { nameOf, problem } from '../helpers/errors';
import { GENERATION } from '../helpers/shared';
import type { Inputs } from '../inputs/inputs';
import type { ConfiguredUse, Instance, PluginInputs } from '../inputs/plugin-inputs';
import type { FollowedCall, LoaderUse } from '../loader/run';
import { isRerun } from '../loader/side-modules';
import { coordinatorOf, type Coordinator, type Member } from '../coordinator/coordinator';
import type { Progress } from '../coordinator/progress';
import type { RecordReader } from '../coordinator/types';
import type { ModuleData, Resource } from '../records/module-data';
import type { RecordStore } from '../records/store';
import type { ModuleRecord } from '../records/types';

interface Surroundings {
  readonly store: RecordStore | undefined;
  readonly progress: Progress;
  readonly inputs: Inputs;
  readonly adapter: { readonly known: KnownPackages };
  readonly virtuals: { resourceOf(context: NativeContext): Resource };
}

/** One instance in one compiler. Its `owner` depends on that compiler's plugins alone. */
export class AppliedPlugin {
  readonly name: string;
  /** Names the instance in the cache. */
  readonly owner: string;
  readonly inputs: PluginInputs;
  readonly #member: Member;
  readonly #coordinator: Coordinator;

  constructor(
    readonly instance: Instance,
    /** How many instances of that name the compiler had before. */
    position: number,
    usesInConfig: () => ConfiguredUse[],
    private readonly around: Surroundings,
  ) {
    this.name = nameOf(instance);
    // Another generation of the package counts its instances apart.
    this.owner = `${this.name}#${position}.${GENERATION}`;
    this.inputs = around.inputs.addPlugin(instance, this.owner, usesInConfig);
    const canRecord = Boolean(instance.loader ?? instance.pitch);
    this.#member = { progress: around.progress, owner: this.owner, canRecord };
    this.#coordinator = coordinatorOf(instance, this.name);
    this.#coordinator.add(this.#member);
  }

  /** Without a loader, a pitch or a worker it makes no records, and modules need no tracking. */
  get canRecord(): boolean {
    return this.#member.canRecord;
  }

  set canRecord(value: boolean) {
    this.#member.canRecord = value;
  }

  get key(): string | undefined {
    return this.inputs.value;
  }

  /** To be called when the instance's code has run for a module that the bundler caches. */
  addInputsTo(context: NativeContext, use?: LoaderUse): void {
    this.around.inputs.dependOn(context, this.inputs, use);
  }

  /** `declare` gets the paths that `resolvePath` tries during the call. */
  followCall(declare: (dependency: Dependency) => void): FollowedCall {
    return this.around.inputs.lookups.follow(this, declare);
  }

  record(context: NativeContext, json: string): void {
    if (!this.canRecord) {
      throw problem(
        this.name,
        'record() was called, but this class has no loader() or pitch(). Define one, and record from there.',
      );
    }
    if (isRerun(context)) return;
    const { store, virtuals } = this.around;
    store?.record(context, this.owner, virtuals.resourceOf(context), json);
  }

  reader(own: () => ModuleRecord<never>[]): RecordReader<never> {
    const { adapter, progress } = this.around;
    const reaching = (): Coordinator => {
      const remedy = adapter.known.whyCompilersAreApart();
      const cause = `The records of other compilers cannot be read from ${progress.label}.`;
      if (remedy) throw problem(this.name, `${cause} ${remedy}`);
      return this.#coordinator;
    };
    return {
      recordsOf: async (name) =>
        name && name === progress.name ? own() : reaching().recordsOf(this.#member, name),
      allRecords: async () => reaching().allRecords(this.#member, own),
    };
  }

  /** To be called when the build's records are final. */
  findWarnings(): Error[] {
    return this.#coordinator.warningsFor(this.#member);
  }

  recordsIn(data: readonly ModuleData[]): ModuleRecord<never>[] {
    return this.around.store?.lister.sorted(data, this.owner) ?? [];
  }
}
