import { isPlainObject } from '../../core/helpers/values';

/**
 * Puts a configuration over its base, as both bundlers' commands do for `extends`. Their package for
 * that would bring seven others into each user's install, and is the oracle of this one's test.
 */
export function merge(base: unknown, own: unknown): unknown {
  if (Array.isArray(base) && Array.isArray(own)) return [...base, ...own];
  if (typeof base === 'function' && typeof own === 'function')
    return (...args: unknown[]) => merge(base(...args), own(...args));
  if (!isPlainObject(base) || !isPlainObject(own)) return own === undefined ? base : own;
  const keys = Object.keys({ ...base, ...own });
  return Object.fromEntries(keys.map((key) => [key, merge(base[key], own[key])]));
}
