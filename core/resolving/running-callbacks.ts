import { AsyncScope } from '../helpers/async-scope';

/** Knows which `resolve` callbacks the running code was called from, so that none asks itself. */
export class Askers {
  #onStack: readonly object[] | undefined;
  readonly #scope = new AsyncScope<readonly object[]>();

  get current(): readonly object[] {
    return this.#onStack ?? this.#scope.current ?? [];
  }

  call<Result>(askers: readonly object[], callback: () => Result): Result {
    const outer = this.#onStack;
    this.#onStack = askers;
    try {
      return callback();
    } finally {
      this.#onStack = outer;
    }
  }

  async callAsync<Result>(askers: readonly object[], callback: () => Result): Promise<Result> {
    try {
      return await this.#scope.enter(askers, callback);
    } finally {
      this.#scope.leave();
    }
  }
}
