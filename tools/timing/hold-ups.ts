import { createHook } from 'node:async_hooks';
import type { Interval } from './ledger';

/** Shorter stretches are noise, and not worth looking into. */
const SHORTEST_MS = 40;
/** Time for what became ready meanwhile to run. */
const CATCH_UP_MS = 10;

/**
 * While one call keeps the thread busy, others cannot go on. One that goes on as soon as the thread
 * is free was held up, and that time is not its own. One that goes on waiting was waiting anyway.
 */
export class HoldUps<Call> {
  readonly #suspected = new Map<Call, Interval[]>();
  readonly #hook = createHook({ before: () => this.goesOn(this.current()) });
  #timer: NodeJS.Timeout | undefined;

  constructor(
    /** The call whose code is about to run. */
    private readonly current: () => Call | undefined,
    private readonly deduct: (call: Call, stretch: Interval) => void,
  ) {}

  noteBusy(stretch: Interval, others: () => Call[]): void {
    if (stretch[1] - stretch[0] < SHORTEST_MS) return;
    for (const call of others())
      this.#suspected.set(call, [...(this.#suspected.get(call) ?? []), stretch]);
    if (this.#suspected.size === 0) return;
    this.#hook.enable();
    clearTimeout(this.#timer);
    // After the next look for I/O, since a timer that is overdue comes before it.
    const timer = setTimeout(
      () => setImmediate(() => timer === this.#timer && this.#acquit()),
      CATCH_UP_MS,
    );
    this.#timer = timer.unref();
  }

  goesOn(call: Call | undefined): void {
    const stretches = call && this.#suspected.get(call);
    if (!stretches) return;
    this.#suspected.delete(call);
    for (const stretch of stretches) this.deduct(call, stretch);
  }

  #acquit(): void {
    this.#suspected.clear();
    this.#hook.disable();
  }
}
