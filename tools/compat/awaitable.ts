import type { Awaitable } from '../../adapters/entries/index';

/** Goes on at once if `value` is no promise. Most hooks give none, and each promise costs time. */
export function andThen<Value, Result>(
  value: Awaitable<Value>,
  next: (value: Value) => Awaitable<Result>,
  fail?: (thrown: unknown) => never,
): Awaitable<Result> {
  const isPromise = typeof (value as Partial<Promise<Value>> | null)?.then === 'function';
  return isPromise ? Promise.resolve(value).then(next, fail) : next(value as Value);
}
