import type { HostContext } from '../bundler/host';
import { nameOf, problem } from '../helpers/errors';
import { fingerprint } from '../helpers/fingerprint';
import { GENERATION } from '../helpers/shared';
import type { LoaderMethods } from '../loader/run';
import { isRerun } from '../loader/side-modules';
import { CacheKey } from '../records/cache-key';
import type { ModuleData, Resource } from '../records/module-data';
import type { RecordStore } from '../records/store';
import type { ModuleRecord } from '../records/types';

export interface Instance extends LoaderMethods {
  readonly options?: unknown;
  cacheKey?(): unknown;
}

interface Surroundings {
  readonly store: RecordStore | undefined;
  readonly virtuals: { resourceOf(context: HostContext): Resource };
}

/** One instance in one compiler. Its `owner` depends on that compiler's plugins alone. */
export class AppliedPlugin {
  readonly name: string;
  /** Names the instance in the cache. */
  readonly owner: string;
  /** Known once `setup` has returned. */
  key: CacheKey | undefined;
  /** Without a loader, a pitch or a worker it makes no records, and modules need no tracking. */
  canRecord: boolean;
  /** Whether it has callbacks whose answers a bundler caches: for imports, or in a rule. */
  decidesResolutions = false;
  /** The options in the config that the cache's version covers, once it covers the instance. */
  versionedOptions: ReadonlySet<object> | undefined;

  constructor(
    readonly instance: Instance,
    /** How many instances of that name the compiler had before. */
    position: number,
    private readonly around: Surroundings,
  ) {
    this.name = nameOf(instance);
    // Another generation of the package counts its instances apart.
    this.owner = `${this.name}#${position}.${GENERATION}`;
    this.canRecord = Boolean(instance.loader ?? instance.pitch);
  }

  /** `options`, the usual name of a plugin's, stand in for the key of a class that has none. */
  findKey(context: string): CacheKey | undefined {
    const { instance, name } = this;
    const key = (label: string, read: () => unknown): CacheKey =>
      new CacheKey(name, `key:${this.owner}`, label, read);
    if (instance.cacheKey) this.key = key('cacheKey()', () => instance.cacheKey!());
    else if (instance.options !== undefined && (this.canRecord || this.decidesResolutions)) {
      this.key = key('"options"', () => fingerprint(instance.options, context));
    }
    return this.key;
  }

  stampKey(context: HostContext): void {
    const { key } = this;
    if (key?.value) this.around.store?.stamp(context, [key.name, key.value]);
    else if (key) context.cacheable(false);
  }

  record(context: HostContext, json: string): void {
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

  recordsIn(data: readonly ModuleData[]): ModuleRecord<never>[] {
    return this.around.store?.lister.sorted(data, this.owner) ?? [];
  }
}
