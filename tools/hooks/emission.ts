import { describe, problem } from '../../core/helpers/errors';
import { isPlainObject, isThenable } from '../../core/helpers/values';
import { stateOf, type Entry, type HookState } from './hook';

let lastId = 0;

/** Stands for the result of a listener that did not run, or whose error was heard. */
export const SKIPPED = Symbol('skipped');

type Check = (result: unknown, entry: Entry) => void;

interface CallOptions {
  readonly check?: Check;
  readonly awaits?: boolean;
}

/** One `emit`. It calls the listeners that the hook had when it began. */
export class Emission {
  readonly entries: readonly Entry[];
  readonly #state: HookState;
  readonly #id: number;
  readonly #times: Record<string, number> = Object.create(null);

  constructor(hook: object, args: unknown[]) {
    this.#state = stateOf(hook);
    this.entries = this.#state.entries;
    this.#id = this.entries.length > 0 ? ++lastId : 0;
    if (this.#id) for (const it of this.#state.observers) it.before?.({ id: this.#id, args });
  }

  /** Calls a listener. With `awaits`, its turn ends when the promise that it returns does. */
  call(entry: Entry, args: unknown[], { check, awaits }: CallOptions = {}): unknown {
    const stopClock = this.#start(entry);
    if (!stopClock) return SKIPPED;
    const fail = (error: unknown): typeof SKIPPED => {
      stopClock();
      return this.#fail(entry, error);
    };
    const end = (result: unknown): unknown => {
      try {
        check?.(result, entry);
      } catch (error) {
        return fail(error);
      }
      stopClock();
      return result;
    };
    let result: unknown;
    try {
      result = Reflect.apply(entry.listener, this.#state.context, args);
    } catch (error) {
      return fail(error);
    }
    return awaits ? Promise.resolve(result).then(end, fail) : end(result);
  }

  end(args: unknown[]): void {
    if (!this.#id) return;
    for (const it of this.#state.observers) it.after?.({ id: this.#id, args, times: this.#times });
  }

  /** Returns what stops the listener's clock, or nothing if it has been removed meanwhile. */
  #start(entry: Entry): (() => void) | undefined {
    if (!this.#state.entries.includes(entry)) return undefined;
    if (entry.isOnce) this.#state.drop((it) => it === entry);
    const start = performance.now();
    return () => {
      if (entry.tag)
        this.#times[entry.tag] = (this.#times[entry.tag] ?? 0) + performance.now() - start;
    };
  }

  #fail({ tag, listener }: Entry, error: unknown): typeof SKIPPED {
    const hearers = [...this.#state.observers].filter((it) => it.failed);
    if (hearers.length === 0) throw error;
    for (const it of hearers) it.failed!({ tag, hook: listener, error, type: this.#state.type });
    return SKIPPED;
  }
}

export function checkWaterfallInput(hook: object, data: unknown): void {
  if (isPlainObject(data)) return;
  throw problem(stateOf(hook).label, `emit() got ${describe(data)}. Pass a plain object.`);
}

/** A waterfall's listener must hand on an object that has every key of the one it got. */
export function checkWaterfallResult(hook: object, data: object): Check {
  const { label, type } = stateOf(hook);
  return (result, { tag }) => {
    if (result === false && type === 'AsyncWaterfallHook') return;
    const refuse = (what: string, remedy = 'Return the data, changed or not.'): Error =>
      problem(
        label,
        `${tag ? `The listener of "${tag}"` : 'A listener'} returned ${what}. ${remedy}`,
      );
    if (isThenable(result)) throw refuse('a promise', 'Use an AsyncWaterfallHook.');
    if (!isPlainObject(result)) throw refuse(result === undefined ? 'nothing' : describe(result));
    const missing = Object.keys(data).find((key) => !(key in result));
    if (missing !== undefined) throw refuse(`an object without "${missing}"`);
  };
}
