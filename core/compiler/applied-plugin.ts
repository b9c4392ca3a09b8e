import type { HostContext } from '../bundler/host';
import type { KnownPackages } from '../bundler/known-packages';
import type { Environment } from '../bundler/types';
import { nameOf, problem } from '../helpers/errors';
import { fingerprint } from '../inputs/values/fingerprint';
import { GENERATION } from '../helpers/shared';
import type { LoaderMethods } from '../loader/run';
import { isRerun } from '../loader/side-modules';
import { join } from '../peers/members';
import type { Member, Peer } from '../peers/peer';
import { createReader } from '../peers/reader';
import type { RecordReader } from '../peers/types';
import { CacheKey } from '../inputs/cache-key';
import type { ModuleData, Resource } from '../records/module-data';
import type { RecordStore } from '../records/store';
import type { ModuleRecord } from '../records/types';

export interface Instance extends LoaderMethods {
  readonly options?: unknown;
  cacheKey?(env: Environment): unknown;
}

interface Surroundings {
  readonly store: RecordStore | undefined;
  readonly peer: Peer;
  readonly adapter: { readonly known: KnownPackages };
  readonly virtuals: { resourceOf(context: HostContext): Resource };
}

/** One instance in one compiler. Its `owner` depends on that compiler's plugins alone. */
export class AppliedPlugin {
  readonly name: string;
  /** Names the instance in the cache. */
  readonly owner: string;
  /** Known once `setup` has returned. */
  key: CacheKey | undefined;
  /** Whether it has callbacks whose answers a bundler caches: for imports, or in a rule. */
  decidesResolutions = false;
  /** Whether it serves virtual modules whose code a bundler caches. */
  cachesVirtualModules = false;
  /** The options in the config that the cache's version covers, once it covers the instance. */
  versionedOptions: ReadonlySet<object> | undefined;
  readonly #member: Member;
  readonly #members: () => Member[];

  constructor(
    readonly instance: Instance,
    /** How many instances of that name the compiler had before. */
    position: number,
    private readonly around: Surroundings,
  ) {
    this.name = nameOf(instance);
    // Another generation of the package counts its instances apart.
    this.owner = `${this.name}#${position}.${GENERATION}`;
    // Other compilers keep this, so it must not lead back to the compiler.
    const plugin = {
      name: this.name,
      owner: this.owner,
      canRecord: Boolean(instance.loader ?? instance.pitch),
    };
    this.#member = { peer: around.peer, plugin };
    this.#members = join(instance, this.#member);
  }

  /** Without a loader, a pitch or a worker it makes no records, and modules need no tracking. */
  get canRecord(): boolean {
    return this.#member.plugin.canRecord;
  }

  set canRecord(value: boolean) {
    this.#member.plugin.canRecord = value;
  }

  /** If the class has no `cacheKey`, its field `options` is the key. */
  findKey(context: string, env: Environment): CacheKey | undefined {
    const { instance, name } = this;
    const key = (label: string, read: () => unknown): CacheKey =>
      new CacheKey(name, `key:${this.owner}`, label, read);
    const hasCachedResults = this.canRecord || this.decidesResolutions || this.cachesVirtualModules;
    if (instance.cacheKey) this.key = key('cacheKey()', () => instance.cacheKey!(env));
    else if (instance.options !== undefined && hasCachedResults) {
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

  reader(ownRecords: () => ModuleRecord<never>[], isInRound: boolean): RecordReader<never> {
    const { whyCompilersAreApart } = this.around.adapter.known;
    const [self, members] = [this.#member, this.#members];
    return createReader({ self, members, ownRecords, isInRound, whyCompilersAreApart });
  }

  recordsIn(data: readonly ModuleData[]): ModuleRecord<never>[] {
    return this.around.store?.lister.sorted(data, this.owner) ?? [];
  }
}
