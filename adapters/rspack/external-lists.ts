/** Reads the externals of rspack's native plugins in the form that a configuration gives them. */
import { splitRequest } from '../../core/bundler/request';
import type { Resolved } from '../../core/bundler/wrap-resolve';
import { isPlainObject, withoutUndefined } from '../../core/helpers/values';
import type { Answer, ExternalsList, Import } from '../../core/resolving/externals';
import type { RustPlugin } from './rust-plugins';
import { externalIn, rowsOf } from './presets';

/** A function among the items of a native plugin. */
export type RustItem = (found: {
  data(): Import;
  getResolve(options?: RustResolve): (folder: string, request: string, done: Resolved) => unknown;
}) => Promise<{ result?: unknown; externalType?: string }>;

type RustAliases = false | { path: string; redirect: unknown }[];
interface RustResolve {
  readonly alias?: RustAliases;
  readonly fallback?: RustAliases;
  readonly tsconfig?: object;
  readonly byDependency?: Record<string, RustResolve>;
}

export function listsOf(plugins: readonly RustPlugin[]): ExternalsList[] {
  return plugins.flatMap((plugin): ExternalsList[] => {
    const rows = rowsOf(plugin);
    if (rows) return [{ items: (found: Import) => externalIn(rows, found) }];
    if (plugin.name !== 'ExternalsPlugin') return [];
    return [{ type: plugin.options.type, items: plugin.options.externals!.map(fromRust) }];
  });
}

function fromRust(item: unknown): unknown {
  // rspack 2.3 has the names in `values`, and those of each layer whole.
  if (isPlainObject(item) && 'byLayer' in item && isPlainObject(item.values))
    return { byLayer: { ...Object(item.byLayer), default: item.values } };
  if (typeof item !== 'function') return item;
  return (found: Import, answer: Answer): void => {
    const getResolve = (options?: RustResolve) => (from: string, to: string, done: Resolved) =>
      found.getResolve(options && resolveFromRust(options))(from, to, (error, resource, more) => {
        const { path, suffix } = splitRequest(`${resource}`);
        const parts = { ...Object(more), path, query: suffix, fragment: '' };
        done(error, resource ? JSON.stringify(parts) : undefined);
      });
    (item as RustItem)({ data: () => found, getResolve }).then(
      ({ result, externalType }) => answer(null, result, externalType),
      answer,
    );
  };
}

function resolveFromRust({
  alias,
  fallback,
  tsconfig,
  byDependency,
  ...rest
}: RustResolve): object {
  const byName = (list?: RustAliases): unknown =>
    list && Object.fromEntries(list.map(({ path, redirect }) => [path, redirect]));
  const kinds = Object.entries(byDependency ?? {}).map(([kind, it]) => [kind, resolveFromRust(it)]);
  const more = { tsConfig: tsconfig, byDependency: byDependency && Object.fromEntries(kinds) };
  return withoutUndefined({ ...rest, ...more, alias: byName(alias), fallback: byName(fallback) });
}
