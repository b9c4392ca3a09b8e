/** Reads the externals of rspack's native plugins in the form that a configuration gives them. */
import { splitRequest } from '../../core/bundler/request';
import type { Resolved } from '../../core/bundler/wrap-resolve';
import { isPlainObject, withoutUndefined } from '../../core/helpers/values';
import type { Answer, ExternalsList, Import } from '../../core/resolving/externals';
import type { NativePlugin } from './rust-plugins';
import { externalIn, rowsOf } from './presets';

/** A function among the items of a native plugin. */
export type NativeItem = (found: {
  data(): Import;
  getResolve(options?: NativeResolve): (folder: string, request: string, done: Resolved) => unknown;
}) => Promise<{ result?: unknown; externalType?: string }>;

type NativeAliases = false | { path: string; redirect: unknown }[];
interface NativeResolve {
  readonly alias?: NativeAliases;
  readonly fallback?: NativeAliases;
  readonly tsconfig?: object;
  readonly byDependency?: Record<string, NativeResolve>;
}

export function listsOf(plugins: readonly NativePlugin[]): ExternalsList[] {
  return plugins.flatMap((plugin): ExternalsList[] => {
    const rows = rowsOf(plugin);
    if (rows) return [{ items: (found: Import) => externalIn(rows, found) }];
    if (plugin.name !== 'ExternalsPlugin') return [];
    return [{ type: plugin.options.type, items: plugin.options.externals!.map(fromNative) }];
  });
}

function fromNative(item: unknown): unknown {
  // rspack 2.3 has the names in `values`, and those of each layer whole.
  if (isPlainObject(item) && 'byLayer' in item && isPlainObject(item.values))
    return { byLayer: { ...Object(item.byLayer), default: item.values } };
  if (typeof item !== 'function') return item;
  return (found: Import, answer: Answer): void => {
    const getResolve = (options?: NativeResolve) => (from: string, to: string, done: Resolved) =>
      found.getResolve(options && resolveFromNative(options))(from, to, (error, resource, more) => {
        const { path, suffix } = splitRequest(`${resource}`);
        const parts = { ...Object(more), path, query: suffix, fragment: '' };
        done(error, resource ? JSON.stringify(parts) : undefined);
      });
    (item as NativeItem)({ data: () => found, getResolve }).then(
      ({ result, externalType }) => answer(null, result, externalType),
      answer,
    );
  };
}

function resolveFromNative({
  alias,
  fallback,
  tsconfig,
  byDependency,
  ...rest
}: NativeResolve): object {
  const byName = (list?: NativeAliases): unknown =>
    list && Object.fromEntries(list.map(({ path, redirect }) => [path, redirect]));
  const kinds = Object.entries(byDependency ?? {}).map(([kind, it]) => [
    kind,
    resolveFromNative(it),
  ]);
  const more = { tsConfig: tsconfig, byDependency: byDependency && Object.fromEntries(kinds) };
  return withoutUndefined({ ...rest, ...more, alias: byName(alias), fallback: byName(fallback) });
}
