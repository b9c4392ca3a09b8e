import type { HostContext, HostModule } from '../../core/bundler/host';
import { cargoOf } from '../../core/records/module-data';
import { ensure } from '../../core/helpers/values';

interface Visit {
  /** How far the chain had come. One build of a module never comes to the same place twice. */
  readonly place: number;
  readonly context: WeakRef<HostContext>;
}

/**
 * A module that is built for the main graph and for `importModule` at once is one object to
 * JavaScript. rspack 1.7 and 2.3 then store its `buildInfo` with the wrong build, fail or crash.
 * So the cargo of such twins stays in memory, and they are not cached.
 */
export class Twins {
  #visits = new WeakMap<HostModule, Visit[]>();
  #twins = new WeakSet<HostModule>();
  #inBothGraphs = new Set<string>();
  readonly #executed = new Set<string>();

  noteExecuted(identifier: string): void {
    this.#executed.add(identifier);
  }

  /** An edit makes both graphs build such a module anew, even if the first builds did not meet. */
  beginBuild(isInMainGraph: (identifier: string) => boolean): void {
    this.#inBothGraphs = new Set([...this.#executed].filter(isInMainGraph));
    this.#visits = new WeakMap();
    this.#twins = new WeakSet();
  }

  forget(module: HostModule): void {
    this.#visits.delete(module);
  }

  enter(context: HostContext): void {
    const { _module: module, loaders } = context;
    let place = 0;
    for (const it of loaders) place += Number(it.pitchExecuted) + Number(it.normalExecuted);
    const visits = ensure(this.#visits, module, () => []);
    const isRepeat = visits.some((visit) => visit.place === place);
    const hasEnded = visits.some((visit) => visit.context.deref()?.loaderIndex === -1);
    visits.push({ place, context: new WeakRef(context) });
    const wasInBoth = this.#inBothGraphs.size > 0 && this.#inBothGraphs.has(module.identifier());
    if (wasInBoth || (isRepeat && !hasEnded)) this.#twins.add(module);
    if (this.#twins.has(module) && cargoOf(module)) this.protect(module);
  }

  /** To be called whenever a module's cargo has been written. */
  protect(module: HostModule): void {
    if (!this.#twins.has(module)) return;
    // rspack stores only enumerable fields.
    Object.defineProperty(module.buildInfo, 'ploadin', { enumerable: false });
    // rspack 1.7 gives a context its `cacheable` only after `enter`.
    for (const { context } of this.#visits.get(module) ?? []) context.deref()?.cacheable?.(false);
  }
}
