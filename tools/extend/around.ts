import { problem } from '../../core/helpers/errors';
import type { Tap, TapFunction } from '../taps/ownership';
import { isAsyncFunction, isThenable } from '../../core/helpers/values';

export type Around = (next: TapFunction, ...args: unknown[]) => unknown;

export function asyncAroundSync(plugin: string, key: string, { name, stage }: Tap): Error {
  return problem(
    plugin,
    `The extension of "${key}" is async, but the tap "${name}" at stage ${stage} is synchronous, ` +
      'so nothing would wait for it. Remove "async", or pick another tap with { tap, stage, around }.',
  );
}

/** Whether `around` is known beforehand not to fit the tap. */
export function cannotWrap(tap: Tap, around: Around): boolean {
  return tap.kind === 'sync' && isAsyncFunction(around);
}

/** Puts `around` around a tap's callback, in the tap's own style, and hands on its result. */
export function wrap(
  { kind }: Tap,
  callback: TapFunction,
  around: Around,
  refusePromise: () => Error,
): TapFunction {
  const run = (args: unknown[], original: TapFunction): unknown =>
    around((...changed) => original(...(changed.length > 0 ? changed : args)), ...args);

  if (kind === 'promise') return async (...args) => run(args, callback);
  if (kind === 'sync') {
    return (...args) => {
      let ownResult: unknown;
      const result = run(args, (...given) => (ownResult = callback(...given)));
      if (!isThenable(result) || result === ownResult) return result;
      result.then(undefined, () => {});
      throw refusePromise();
    };
  }

  const promised: TapFunction = (...args) =>
    new Promise((resolve, reject) => {
      callback(...args, (error: unknown, result: unknown) =>
        error ? reject(error) : resolve(result),
      );
    });
  return (...args) => {
    const done = args.pop() as TapFunction;
    // In a tick of its own, so that what the bundler throws next is not taken for a rejection.
    new Promise((resolve) => resolve(run(args, promised))).then(
      (result) => process.nextTick(done, null, result),
      (error) => process.nextTick(done, error || new Error(`An extension threw ${error}`)),
    );
  };
}
