import { types } from 'node:util';
import { isPlainObject } from './values';

/**
 * Copies data deeply, cycles included. Functions, classes and instances of the user's classes stay
 * as they are, since a copy would lack their private state.
 */
export function deepCopy(value: unknown, copies = new Map<unknown, unknown>()): unknown {
  if (copies.has(value)) return copies.get(value);
  const copy = (item: unknown): unknown => deepCopy(item, copies);
  const remember = <Copy>(made: Copy): Copy => {
    copies.set(value, made);
    return made;
  };

  if (Buffer.isBuffer(value)) return remember(Buffer.from(value));
  if (types.isDate(value) || types.isRegExp(value) || ArrayBuffer.isView(value)) {
    return remember(structuredClone(value));
  }
  if (types.isMap(value)) {
    const map = remember(new Map());
    for (const [key, item] of value) map.set(copy(key), copy(item));
    return map;
  }
  if (types.isSet(value)) {
    const set = remember(new Set());
    for (const item of value) set.add(copy(item));
    return set;
  }
  if (Array.isArray(value)) {
    const array = remember<unknown[]>([]);
    for (const item of value) array.push(copy(item));
    return array;
  }
  if (!isPlainObject(value)) return value;
  // Spreading first makes a key named `__proto__` an ordinary field of the copy.
  const object = remember<Record<PropertyKey, unknown>>({ ...value });
  for (const key of Reflect.ownKeys(object)) object[key] = copy(object[key]);
  return Object.setPrototypeOf(object, Object.getPrototypeOf(value));
}
