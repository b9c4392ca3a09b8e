import { AsyncLocalStorage } from 'node:async_hooks';
import { isThenable } from '../helpers/values';

/** Where a span's time is booked. */
export interface Account {
  calls: number;
  /** Adds a stretch of time, in the milliseconds of `performance.now()`. */
  book(start: number, end: number): void;
}

const flows = new AsyncLocalStorage<Span | undefined>();
/** The span whose code is on the stack right now. */
let onStack: Span | undefined;

/** One call of a tap or a loader. It is paused while other measured work runs on its behalf. */
export class Span {
  #since = performance.now();
  #pauses = 0;
  #isOpen = true;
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
    // A loader's flow can carry other modules' work, as when they wait for the same file read.
    const cause = Span.current;
    if (cause && cause.kind === 'tap') this.#resumeCause = cause.pause();
  }

  /** Runs the synchronous part of the call. */
  run<Result>(work: () => Result): Result {
    const outer = onStack;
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

  /** Stops the clock until the returned function is called. */
  pause(): () => void {
    if (this.#pauses++ === 0 && this.#isOpen) this.account.book(this.#since, performance.now());
    let isPaused = true;
    return () => {
      if (isPaused && --this.#pauses === 0) this.#since = performance.now();
      isPaused = false;
    };
  }

  end(): void {
    if (!this.#isOpen) return;
    this.pause();
    this.#isOpen = false;
    this.#resumeCause?.();
    this.#resumeCause = undefined;
  }
}
