/** Puts into the persistent cache's version what a bundler does not see of an instance. */
import type { AppliedPlugin } from '../compiler/applied-plugin';
import { useItems } from '../bundler/use-items';
import type { CompilerState } from '../compiler/state';
import { fingerprint } from '../inputs/values/fingerprint';
import { GENERATION } from '../helpers/shared';
import type { LoaderUse } from '../loader/run';
import { FORMAT } from '../records/format';
import { leadsTo, type EntryOptions } from './link';

/** `declared` is what `setup` has declared. */
export function extendCacheVersion(
  state: Pick<CompilerState, 'adapter' | 'compiler' | 'store'>,
  plugin: AppliedPlugin,
  declared: readonly unknown[],
): void {
  const { instance, owner } = plugin;
  state.adapter.caches.extendVersion(() => {
    const { options, context } = state.compiler;
    const uses = [...useItems(options.module.rules)].flatMap(({ place, item }) => {
      const entry = item.options as Partial<EntryOptions> | undefined;
      return entry?.ploadin && leadsTo(entry.ploadin, instance)
        ? [{ place, of: entry.options }]
        : [];
    });
    plugin.versionedOptions = new Set(uses.flatMap((use) => use.of ?? []));
    const isTracked = state.store !== undefined;
    // What `env` is made of. Reading `env.platform` itself would take time.
    const env = [options.name, options.mode, options.target, options.loader?.target];
    return fingerprint(
      [FORMAT, GENERATION, isTracked, env, owner, codeOf(instance), uses, declared],
      context,
    );
  });
}

/** Whether a change to the class or to these options would give the cache another version. */
export function isVersioned(plugin: AppliedPlugin | undefined, use: LoaderUse): boolean {
  const known = plugin?.versionedOptions;
  return known !== undefined && (!use.options || !!use.fromSetup || known.has(use.options));
}

/** `Object.prototype` and `Function.prototype`, of any realm. */
function isBuiltIn(holder: object): boolean {
  return (
    Object.getPrototypeOf(holder) === null || (typeof holder === 'function' && !holder.prototype)
  );
}

/** Every function of an instance and its classes, whether it was declared there or assigned. */
function codeOf(instance: object): unknown[] {
  return [instance, instance.constructor].flatMap((start) => {
    const code: unknown[] = [];
    for (let holder = start; !isBuiltIn(holder); holder = Object.getPrototypeOf(holder)) {
      for (const [name, field] of Object.entries(Object.getOwnPropertyDescriptors(holder))) {
        const value: unknown = field.get ?? field.value;
        if (typeof value === 'function' || name === 'raw') code.push(name, value);
      }
    }
    return code;
  });
}
