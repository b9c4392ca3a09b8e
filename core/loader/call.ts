import { failure, problem } from '../helpers/errors';
import { isThenable } from '../helpers/values';
import { isResult, type Output } from './result';
import type { LoaderCallback } from '../bundler/loader-types';

interface Ending {
  /** Turns a returned value into output. */
  returned(value: unknown): Output;
  /** Checks what was passed to the callback. */
  calledBack(content: unknown, map: unknown, meta: unknown): Output;
  /** Is called if the call goes on after the method has returned. Returns a callback for its end. */
  waits(fail: (error: Error) => void): () => void;
  /** Hears of a failure that came too late to fail the module. */
  late(error: Error): void;
}

/** One call of `loader` or `pitch`, which ends once, in whichever style its author chose. */
export class Call {
  hasEnded = false;
  #hasFailed = false;
  #awaitsCallback = false;
  #isOnStack = false;
  #deliver: (() => void) | undefined;
  #stopWaiting: (() => void) | undefined;

  constructor(
    readonly plugin: string,
    private readonly method: 'loader' | 'pitch',
    private readonly done: LoaderCallback,
    private readonly ending: Ending,
  ) {}

  readonly async = (): LoaderCallback => {
    this.#awaitsCallback = true;
    return this.callback;
  };

  readonly callback: LoaderCallback = (error, content, map, meta) => {
    if (this.#hasFailed) return;
    if (this.hasEnded) {
      throw problem(
        this.plugin,
        `${this.method}() called its callback after it had ended already. Call the callback once.`,
      );
    }
    if (error) this.#fail(error);
    else this.#succeed(() => this.ending.calledBack(content, map, meta));
  };

  run(method: () => unknown): void {
    this.#isOnStack = true;
    try {
      const value = method();
      if (isThenable(value)) this.#await(value);
      else if (!this.#awaitsCallback) this.#return(value);
    } catch (thrown) {
      this.#fail(thrown);
    }
    this.#isOnStack = false;
    if (!this.hasEnded) this.#stopWaiting = this.ending.waits((error) => this.#fail(error));
    this.#deliver?.();
  }

  #await(promise: PromiseLike<unknown>): void {
    promise.then(
      (value) => {
        if (!this.#awaitsCallback || isResult(value)) this.#return(value);
      },
      (thrown) => {
        if (!this.hasEnded) this.#fail(thrown);
        else this.ending.late(failure(this.plugin, `${this.method}()`, thrown));
      },
    );
  }

  #return(value: unknown): void {
    if (!this.hasEnded) this.#succeed(() => this.ending.returned(value));
  }

  #succeed(produce: () => Output): void {
    let output: Output;
    try {
      output = produce();
    } catch (thrown) {
      return this.#fail(thrown);
    }
    this.#end(() => this.done(null, ...output));
  }

  #fail(thrown: unknown): void {
    this.#hasFailed = true;
    this.#end(() => this.done(failure(this.plugin, `${this.method}()`, thrown)));
  }

  // The next loader runs inside `done`, so it waits until the author's code is off the stack.
  #end(deliver: () => void): void {
    this.hasEnded = true;
    this.#stopWaiting?.();
    if (this.#isOnStack) this.#deliver = deliver;
    else deliver();
  }
}
