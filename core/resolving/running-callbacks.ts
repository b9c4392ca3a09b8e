import { AsyncScope } from '../helpers/async-scope';

/** Knows which `resolve` callbacks the running code was called from, so that none asks itself. */
export class RunningCallbacks {
  #onStack: readonly object[] | undefined;
  readonly #scope = new AsyncScope<readonly object[]>();

  get current(): readonly object[] {
    return this.#onStack ?? this.#scope.current ?? [];
  }

  call<Result>(callers: readonly object[], callback: () => Result): Result {
    const outer = this.#onStack;
    this.#onStack = callers;
    try {
      return callback();
    } finally {
      this.#onStack = outer;
    }
  }

  async callAsync<Result>(callers: readonly object[], callback: () => Result): Promise<Result> {
    try {
      return await this.#scope.enter(callers, callback);
    } finally {
      this.#scope.leave();
    }
  }
}
