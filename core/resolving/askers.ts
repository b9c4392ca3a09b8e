import type { AsyncLocalStorage } from 'node:async_hooks';
import { lazy } from '../helpers/lazy';

const asyncHooks = lazy<typeof import('node:async_hooks')>('node:async_hooks');
/** Turning the storage on and off for each import would cost more than it saves. */
const IDLE_MS = 10;

/** Knows which `resolve` callbacks the running code was called from, so that none asks itself. */
export class Askers {
  #onStack: readonly object[] | undefined;
  #storage: AsyncLocalStorage<readonly object[]> | undefined;
  #waiting = 0;
  #idle: NodeJS.Timeout | undefined;

  get current(): readonly object[] {
    return this.#onStack ?? this.#storage?.getStore() ?? [];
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
    const storage = (this.#storage ??= new (asyncHooks().AsyncLocalStorage)());
    this.#waiting++;
    try {
      return await storage.run(askers, callback);
    } finally {
      if (--this.#waiting === 0) (this.#idle ??= setTimeout(this.#rest, IDLE_MS).unref()).refresh();
    }
  }

  /** While the storage is on, it slows down every promise on Node 20 and 22. */
  readonly #rest = (): void => {
    if (this.#waiting === 0) this.#storage!.disable();
  };
}
