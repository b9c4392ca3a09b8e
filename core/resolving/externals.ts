import { isPlainObject } from '../helpers/values';

/** The items of an `externals` option, which may be one item or nested lists. */
export function externalItems(externals: unknown): unknown[] {
  return [externals].flat(Infinity).filter(Boolean);
}

/** The requests that an item spells out; `undefined` for a pattern or a function. */
export function namesIn(item: unknown): string[] | undefined {
  if (typeof item === 'string') return [item];
  return isPlainObject(item) && !item.byLayer ? Object.keys(item) : undefined;
}
