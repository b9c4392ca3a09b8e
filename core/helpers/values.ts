/** A value, or a promise of one. */
export type Awaitable<Value> = Value | Promise<Value>;

/** Whether a value is an object literal, from this realm or another. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Whether lists and object literals are nested deeper than any setting is, as they are in a cycle. */
export function isEndless(value: unknown, levelsLeft = 100): boolean {
  if (!Array.isArray(value) && !isPlainObject(value)) return false;
  return levelsLeft === 0 || Object.values(value).some((it) => isEndless(it, levelsLeft - 1));
}

/** Whether `await` would wait for a value. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null | undefined)?.then === 'function';
}

/** Whether a function was declared with `async`. */
export function isAsyncFunction(value: unknown): boolean {
  return Object.prototype.toString.call(value) === '[object AsyncFunction]';
}

/** Orders strings alike in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Makes text match itself in a RegExp. */
export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** The value under a key, which is created if it is missing. */
export function ensure<Key, Value>(
  map: { get(key: Key): Value | undefined; set(key: Key, value: Value): unknown },
  key: Key,
  create: () => Value,
): Value {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = create()));
  return value;
}

/** The result of some work, or `undefined` if it throws. */
export function attempt<Value>(work: () => Value): Value | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** Whether a dotted version is `minimum` or later. */
export function isAtLeast(version: string, minimum: string): boolean {
  const parts = version.split('.').map((part) => parseInt(part, 10));
  const steps = minimum.split('.').map((part, index) => (parts[index] ?? 0) - Number(part));
  return (steps.find((step) => step !== 0) ?? 0) >= 0;
}

/** The `starts`, and all that `next` leads to from them, nearest first. */
export function reachable<Item>(
  starts: Iterable<Item>,
  next: (item: Item) => Iterable<Item>,
): Set<Item> {
  const reached = new Set(starts);
  for (const item of reached) for (const other of next(item)) reached.add(other);
  return reached;
}

/** A copy that lacks the fields whose value is `undefined`. */
export function withoutUndefined(fields: object): Record<string, unknown> {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
}
