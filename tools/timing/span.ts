import { AsyncLocalStorage } from 'node:async_hooks';
import { isThenable } from '../../core/helpers/values';
import { HoldUps } from './hold-ups';
import type { Account } from './ledger';

const flows = new AsyncLocalStorage<Span | undefined>();
/** The span whose code is on the stack right now. */
let onStack: Span | undefined;

/** One call of a tap or a loader. It is paused while other measured work runs on its behalf. */
export class Span {
  static readonly #open = new Set<Span>();
  static readonly #holdUps = new HoldUps<Span>(
    () => Span.current,
    (span, [start, end]) => {
      if (span.#since < start) span.account.book(span.#since, start);
      span.#since = Math.max(span.#since, end);
    },
  );

  #since = performance.now();
  #pauses = 0;
  #resumeCause: (() => void) | undefined;

  /** The span whose asynchronous flow this is. */
  static get current(): Span | undefined {
    return flows.getStore();
  }

  constructor(
    private readonly account: Account,
    private readonly kind: 'tap' | 'loader',
  ) {
    account.calls++;
    Span.#open.add(this);
    // A loader's flow can carry other modules' work, as when they wait for the same file read.
    const cause = Span.current;
    if (cause && cause.kind === 'tap') this.#resumeCause = cause.pause();
  }

  /** Runs the synchronous part of the call. */
  run<Result>(work: () => Result): Result {
    const [outer, start] = [onStack, performance.now()];
    const resumeOuter = outer?.pause();
    onStack = this; // eslint-disable-line @typescript-eslint/no-this-alias
    try {
      return flows.run(this, work);
    } catch (error) {
      this.end();
      throw error;
    } finally {
      onStack = outer;
      resumeOuter?.();
      const others = (): Span[] =>
        [...Span.#open].filter((it) => it !== this && it.#pauses === 0 && it.#since <= start);
      if (!outer)
        flows.run(undefined, () => Span.#holdUps.noteBusy([start, performance.now()], others));
    }
  }

  /** Ends when a result is there: now, or when it settles. */
  endWith<Result>(result: Result): Result {
    const end = (): void => this.end();
    if (isThenable(result)) result.then(end, end);
    else end();
    return result;
  }

  /** Makes a callback that ends the span before the bundler goes on. */
  ending<Args extends unknown[]>(callback: (...args: Args) => unknown): (...args: Args) => unknown {
    return (...args) => {
      this.end();
      return flows.run(undefined, callback, ...args);
    };
  }

  /** Stops the clock until `start` calls back. What it starts is not a part of this flow. */
  waitFor<Args extends unknown[], Result>(
    callback: (...args: Args) => unknown,
    start: (done: typeof callback) => Result,
  ): Result {
    const resume = this.pause();
    return flows.run(undefined, start, (...args: Args) => {
      resume();
      return flows.run(this, callback, ...args);
    });
  }

  /** Stops the clock until the returned function is called. */
  pause(): () => void {
    Span.#holdUps.goesOn(this);
    if (this.#pauses++ === 0 && Span.#open.has(this))
      this.account.book(this.#since, performance.now());
    let isPaused = true;
    return () => {
      if (isPaused && --this.#pauses === 0) this.#since = performance.now();
      isPaused = false;
    };
  }

  end(): void {
    if (!Span.#open.has(this)) return;
    this.pause();
    Span.#open.delete(this);
    this.#resumeCause?.();
    this.#resumeCause = undefined;
  }
}
