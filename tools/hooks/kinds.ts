import type { TapOptions } from '../../core/bundler/types';
import type { Awaitable } from '../../core/helpers/values';
import { checkWaterfallInput, checkWaterfallResult, Emission, SKIPPED } from './emission';
import { Hook, type Listener } from './hook';

/** A hook that waits for its listeners. */
abstract class AwaitingHook<Args extends unknown[], Context, Result> extends Hook<
  Args,
  Context,
  Awaitable<Result>
> {
  /** Adds a listener that returns a promise, as bundler plugins do. */
  tapPromise(options: TapOptions, listener: Listener<Args, Context, Promise<Result>>): void {
    this.tap(options, listener);
  }
}

export type { AwaitingHook };

/** Calls its listeners one after another. */
export class SyncHook<Args extends unknown[] = unknown[], Context = null> extends Hook<
  Args,
  Context,
  void
> {
  constructor(context?: Context) {
    super('SyncHook', context);
  }

  /** Calls the listeners. */
  emit(...args: Args): void {
    const emission = new Emission(this, args);
    for (const entry of emission.entries) emission.call(entry, args);
    emission.end(args);
  }
}

/** Hands an object from each listener to the next. */
export class SyncWaterfallHook<Data extends object, Context = null> extends Hook<
  [Data],
  Context,
  Data
> {
  constructor(context?: Context) {
    super('SyncWaterfallHook', context);
  }

  /** Returns what the last listener returned. */
  emit(data: Data): Data {
    checkWaterfallInput(this, data);
    const emission = new Emission(this, [data]);
    for (const entry of emission.entries) {
      const result = emission.call(entry, [data], { check: checkWaterfallResult(this, data) });
      if (result !== SKIPPED) data = result as Data;
    }
    emission.end([data]);
    return data;
  }
}

/** Awaits its listeners one after another, until one returns `false`. */
export class AsyncHook<Args extends unknown[] = unknown[], Context = null> extends AwaitingHook<
  Args,
  Context,
  unknown
> {
  constructor(context?: Context) {
    super('AsyncHook', context);
  }

  /** Resolves with what the last listener to run returned. */
  async emit(...args: Args): Promise<unknown> {
    const emission = new Emission(this, args);
    let last: unknown;
    for (const entry of emission.entries) {
      const result = await emission.call(entry, args, { awaits: true });
      if (result !== SKIPPED) last = result;
      if (result === false) break;
    }
    emission.end(args);
    return last;
  }
}

/** Hands an object from each listener to the next, awaiting each, until one returns `false`. */
export class AsyncWaterfallHook<Data extends object, Context = null> extends AwaitingHook<
  [Data],
  Context,
  Data | false
> {
  constructor(context?: Context) {
    super('AsyncWaterfallHook', context);
  }

  /** Resolves with what the last listener to run returned. */
  async emit(data: Data): Promise<Data | false> {
    checkWaterfallInput(this, data);
    const emission = new Emission(this, [data]);
    let current: Data | false = data;
    for (const entry of emission.entries) {
      const check = checkWaterfallResult(this, current);
      const result: unknown = await emission.call(entry, [current], { check, awaits: true });
      if (result !== SKIPPED) current = result as Data | false;
      if (current === false) break;
    }
    emission.end([current]);
    return current;
  }
}

/** Starts all of its listeners at once. */
export class AsyncParallelHook<
  Args extends unknown[] = unknown[],
  Context = null,
> extends AwaitingHook<Args, Context, unknown> {
  constructor(context?: Context) {
    super('AsyncParallelHook', context);
  }

  /** Resolves when every listener has ended. */
  async emit(...args: Args): Promise<void> {
    const emission = new Emission(this, args);
    // Async, so that a listener which throws does not keep the later ones from starting.
    await Promise.all(
      emission.entries.map(async (entry) => emission.call(entry, args, { awaits: true })),
    );
    emission.end(args);
  }
}
