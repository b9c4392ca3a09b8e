import { beforeLoaders, FIRST, LAST } from '../bundler/hooks';
import type { NativeChunk, NativeCompilation, NativeCompiler } from '../bundler/native';
import type { NativeContext, NativeModule } from '../bundler/native';
import { problem } from '../helpers/errors';
import { ensure } from '../helpers/values';
import { Children } from './children';
import { ChunkRecords } from './chunks/chunk-records';
import { RecordLister } from './list';
import type { ModuleData, Resource, Stamp } from './module-data';
import { toStoredId, toStoredPath } from './paths';
import type { ModuleTracker, RecordsAdapter } from './tracker';
import type { ModuleRecord } from './types';

/** rspack holds a module's records in one string, and ends the process if that is too long. */
const MOST_MEBIBYTES_OF_MODULE = 64;

/** What the store asks of the part that decides whether modules are out of date. */
interface Decider {
  /** For a module whose loader has other modules built. */
  readonly stampsOfImporters: readonly Stamp[];
  isOutdated(data: ModuleData): boolean;
  isStale(data: ModuleData): Promise<boolean>;
}

/**
 * Stores records and stamps with one compiler's modules, and finds those of a build again. Each
 * build's records are read from its own modules once no plugin can change those any more, so none
 * can outlast its module.
 */
export class RecordStore {
  readonly tracker: ModuleTracker;
  readonly children: Children;
  readonly lister: RecordLister;
  readonly #sealed = new WeakMap<NativeCompilation, readonly ModuleData[]>();
  readonly #recordedBytes = new WeakMap<NativeContext, number>();
  readonly #chunks = new WeakMap<NativeCompilation, ChunkRecords>();

  constructor(
    private readonly compiler: NativeCompiler,
    private readonly adapter: RecordsAdapter,
    private readonly inputs: Decider,
  ) {
    this.tracker = adapter.trackModules((data) => inputs.isStale(data));
    this.children = new Children(this.tracker, adapter.known, {
      collectModuleData: (child) => this.collectModuleData(child),
      onStartedBy: (context) => this.#stampImporter(context),
    });
    adapter.known.skipOwnCaches(compiler, () =>
      this.children.ofSelfCaching.some((data) => inputs.isOutdated(data)),
    );
    this.lister = new RecordLister(compiler.context);

    compiler.hooks.compilation.tap({ name: 'ploadin', stage: FIRST }, (compilation) => {
      const followImports = this.tracker.followImports(compilation);
      const followChildren = this.children.follow(compilation);
      beforeLoaders(compilation, adapter.classes, { name: 'ploadin', stage: LAST }, (context) => {
        followImports(context);
        followChildren(context);
        if (inputs.stampsOfImporters.length > 0) this.#stampOnImport(context);
      });
    });
    compiler.hooks.thisCompilation.tap('ploadin', (compilation) => {
      compilation.hooks.seal.tap('ploadin', () => {
        this.#sealed.set(compilation, this.collectModuleData(compilation));
      });
    });
  }

  record(context: NativeContext, owner: string, resource: Resource, json: string): void {
    const bytes = (this.#recordedBytes.get(context) ?? 0) + Buffer.byteLength(json);
    if (bytes > MOST_MEBIBYTES_OF_MODULE * 2 ** 20) {
      const limit = `The records of one module are over the limit of ${MOST_MEBIBYTES_OF_MODULE} MiB.`;
      throw problem(owner.split('#')[0]!, `${limit} Record less, or use context.emitFile().`);
    }
    this.#recordedBytes.set(context, bytes);
    const { id, suffix } = resource;
    const path =
      id === undefined ? toStoredPath(this.compiler.context, resource.path) : toStoredId(id);
    const layer = context._module.layer ?? '';
    const group = { owner, path, suffix, layer, data: [json], isAdopted: false };
    this.tracker.store(context, { groups: [group], stamps: [] });
  }

  stamp(context: NativeContext, stamp: Stamp): void {
    this.tracker.store(context, { groups: [], stamps: [stamp] });
  }

  /** The data of the modules that a compilation has now, in no order. */
  collectModuleData(compilation: NativeCompilation): readonly ModuleData[] {
    const { tracker } = this;
    return (
      tracker.collectAtOnce?.(compilation) ??
      Array.from(tracker.modules(compilation), tracker.dataOf).filter((data) => data !== undefined)
    );
  }

  /** The modules that have this data, which `collectModuleData` has just given. */
  modulesWith(compilation: NativeCompilation, data: readonly ModuleData[]): NativeModule[] {
    const wanted = new Set<ModuleData | undefined>(data);
    const found: NativeModule[] = [];
    for (const module of wanted.size > 0 ? this.tracker.modules(compilation) : []) {
      if (wanted.delete(this.tracker.dataOf(module))) found.push(module);
      if (wanted.size === 0) break;
    }
    return found;
  }

  /** The data of a sealed build's modules, and of its child compilers so far. */
  dataOfBuild(compilation: NativeCompilation): ModuleData[] {
    return (this.#sealed.get(compilation) ?? []).concat(this.children.dataOf(compilation));
  }

  isSealed(compilation: NativeCompilation): boolean {
    return this.#sealed.has(compilation);
  }

  recordsOfBuild(compilation: NativeCompilation, owner: string): ModuleRecord<never>[] {
    return this.lister.sorted(this.dataOfBuild(compilation), owner);
  }

  recordsOfChunk(
    compilation: NativeCompilation,
    chunk: NativeChunk,
    owner: string,
  ): ModuleRecord<never>[] {
    const { tracker, lister, adapter } = this;
    const parts = { tracker, lister, known: adapter.known };
    const chunks = ensure(this.#chunks, compilation, () => new ChunkRecords(compilation, parts));
    return lister.inOrder(chunks.groupsOf(chunk), owner);
  }

  #stampImporter(context: NativeContext): void {
    for (const stamp of this.inputs.stampsOfImporters) this.stamp(context, stamp);
  }

  #stampOnImport(context: NativeContext): void {
    const { importModule } = context;
    context.importModule = (...args) => (this.#stampImporter(context), importModule(...args));
  }
}
