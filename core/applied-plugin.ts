import { digest } from './helpers/digest';
import { describe, failure, nameOf, problem } from './helpers/errors';
import type { HostContext } from './bundler/host';
import type { Cargo } from './records/module-data';
import type { AnyPloadin } from './instance/registry';
import type { Hub } from './compiler-state';
import type { ModuleRecord } from './setup/types';

/** One instance in one compiler. */
export class Member {
  readonly name: string;
  /** Names the instance in the cache, so it depends on this compiler's plugins alone. */
  readonly owner: string;
  readonly keyName: string;
  /** A hash of `cacheKey()` for the current build. */
  key: string | undefined;
  /** Without a loader, a pitch or a worker it makes no records, and modules need no following. */
  hasLoader: boolean;

  constructor(
    readonly instance: AnyPloadin,
    readonly hub: Hub,
  ) {
    this.name = nameOf(instance);
    const namesakes = [...hub.members.values()].filter(({ name }) => name === this.name);
    this.owner = `${this.name}#${namesakes.length}`;
    this.keyName = `key:${this.owner}`;
    this.hasLoader = Boolean(instance.loader ?? instance.pitch);
  }

  refreshKey(): void {
    if (!this.instance.cacheKey) return;
    try {
      const key: unknown = this.instance.cacheKey();
      if (typeof key !== 'string') {
        throw problem(this.name, `it returned ${describe(key)}. Return a string.`);
      }
      this.key = digest(key);
    } catch (thrown) {
      this.key = 'failed';
      this.hub.failNextBuild(failure(this.name, 'cacheKey()', thrown));
    }
  }

  stampKey(context: HostContext): void {
    if (this.key === undefined) context.cacheable(false);
    else this.hub.store?.stamp(context, [this.keyName, this.key]);
  }

  record(context: HostContext, json: string): void {
    if (!this.hasLoader) {
      throw problem(this.name, 'record() is for a class with a loader() or a pitch(). Define one.');
    }
    this.hub.store?.record(context, this.owner, this.hub.virtuals.resourceOf(context), json);
  }

  recordsIn(cargoes: Iterable<Cargo>): ModuleRecord<never>[] {
    return this.hub.store?.lister.sorted(cargoes, this.owner) ?? [];
  }
}
