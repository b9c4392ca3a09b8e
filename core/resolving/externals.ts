/** The one answer to "is this request external?". */
import { types } from 'node:util';
import type { Resolve } from '../bundler/wrap-resolve';
import { isThenable } from '../helpers/values';

/** An import, as a function among the externals gets it. */
export interface Import {
  readonly request: string;
  readonly context: string;
  readonly dependencyType: string;
  readonly contextInfo: { readonly issuer?: string; readonly issuerLayer?: string | null };
  getResolve(options?: object): Resolve;
}

/** What an item says of an import: `undefined` passes, and `false` ends the search in its list. */
export type Verdict = [value?: unknown, type?: string];
export type Answer = (error?: Error | null, ...verdict: Verdict) => void;

/** The configuration's `externals`, those of one ExternalsPlugin, or those of a preset. */
export interface ExternalsList {
  /** For a value that names no type. */
  readonly type?: string;
  /** In the form of the option `externals`. */
  readonly items: unknown;
}

const HAS_TYPE = /^[a-z\d-]+ /;

/** The first external that the lists make of an import, or `[]`. */
export async function externalOf(lists: readonly ExternalsList[], found: Import): Promise<Verdict> {
  for (const list of lists) {
    for (const item of itemsOf(list.items, found.contextInfo.issuerLayer)) {
      const [value, type] = await verdictOf(item, found);
      if (value === false) break;
      if (value == null) continue;
      const hasType = HAS_TYPE.test(String([value].flat()[0]));
      return [value === true ? found.request : value, type ?? (hasType ? undefined : list.type)];
    }
  }
  return [];
}

/** Whether a list spells a request out. Only that wins over a virtual module. */
export function isNamedIn(
  lists: readonly ExternalsList[],
  request: string,
  layer?: string | null,
): boolean {
  return lists.some(({ items }) => itemsOf(items, layer).some((it) => valueIn(it, request)));
}

/** The requests that these items can take, or `undefined` if a pattern or a function may take any. */
export function namesIn(items: unknown): string[] | undefined {
  const names: string[] = [];
  for (const item of [items].flat(Infinity).filter(Boolean)) {
    if (typeof item === 'function' || types.isRegExp(item)) return undefined;
    const { byLayer = {}, ...rest } =
      typeof item === 'string' ? { [item]: true } : (item as Layered);
    const ofLayers = typeof byLayer === 'function' ? undefined : namesIn(Object.values(byLayer!));
    if (!ofLayers) return undefined;
    names.push(...Object.keys(rest), ...ofLayers);
  }
  return names;
}

export function verdictOf(item: unknown, found: Import): Verdict | Promise<Verdict> {
  const { request, context } = found;
  if (types.isRegExp(item)) return [request.search(item) >= 0 || undefined];
  if (typeof item !== 'function') return [valueIn(item, request)];
  return new Promise((resolve, reject) => {
    const answer: Answer = (error, ...verdict) => (error ? reject(error) : resolve(verdict));
    // The form with three parameters is that of webpack 4.
    const returned = item.length === 3 ? item(context, request, answer) : item(found, answer);
    if (isThenable(returned) || item.length === 1)
      Promise.resolve(returned).then((value) => resolve([value]), reject);
  });
}

type Layered = { byLayer?: Record<string, unknown> | ((layer: string | null) => unknown) };

function itemsOf(items: unknown, layer: string | null = null): unknown[] {
  return [items].flat(Infinity).flatMap((item) => {
    const { byLayer, ...rest } = (typeof item === 'object' ? { ...item } : {}) as Layered;
    if (!byLayer) return item || [];
    const own =
      typeof byLayer === 'function' ? byLayer(layer) : (byLayer[`${layer}`] ?? byLayer.default);
    return [...itemsOf(own, layer), rest];
  });
}

function valueIn(item: unknown, request: string): unknown {
  if (typeof item !== 'object') return item === request || undefined;
  return Object.hasOwn(item!, request) ? Reflect.get(item!, request) : undefined;
}
