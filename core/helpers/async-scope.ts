import type { AsyncLocalStorage } from 'node:async_hooks';
import { lazy } from './lazy';

const asyncHooks = lazy<typeof import('node:async_hooks')>('node:async_hooks');
/** To turn the storage on and off for each call would cost more than it saves. */
const IDLE_MS = 10;

/** A value that follows a call across its awaits. */
export class AsyncScope<Value> {
  #storage: AsyncLocalStorage<Value> | undefined;
  #open = 0;
  #idle: NodeJS.Timeout | undefined;

  get current(): Value | undefined {
    return this.#storage?.getStore();
  }

  /** Call `leave` once the work of the callback has ended. */
  enter<Result>(value: Value, callback: () => Result): Result {
    this.#open++;
    return (this.#storage ??= new (asyncHooks().AsyncLocalStorage)()).run(value, callback);
  }

  leave(): void {
    if (--this.#open === 0) (this.#idle ??= setTimeout(this.#rest, IDLE_MS).unref()).refresh();
  }

  /** While the storage is on, it slows down every promise on Node 20 and 22. */
  readonly #rest = (): void => {
    if (this.#open === 0) this.#storage!.disable();
  };
}
