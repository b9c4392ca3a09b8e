import { compareText, ensure } from '../../core/helpers/values';

/** A stretch of time, in milliseconds. */
export type Interval = [start: number, end: number];

/** Where a span's time is booked. */
export interface Account {
  calls: number;
  /** Adds a stretch of time, in the milliseconds of `performance.now()`. */
  book(start: number, end: number): void;
}

/** The time of one plugin or loader in one build, by hook or by resource. */
export class Ledger {
  readonly #intervals: Interval[] = [];
  readonly #parts = new Map<string, Account & { ms: number }>();

  account(part: string): Account {
    return ensure(this.#parts, part, () => {
      const account = {
        ms: 0,
        calls: 0,
        book: (start: number, end: number): void => {
          account.ms += end - start;
          this.#intervals.push([start, end]);
        },
      };
      return account;
    });
  }

  /** Slowest first. */
  parts(): { name: string; ms: number; calls: number }[] {
    return Array.from(this.#parts, ([name, { ms, calls }]) => ({ name, ms, calls })).sort(byTime);
  }

  /** When at least one call was running, counted from `origin`. */
  busy(origin: number): Interval[] {
    const merged: Interval[] = [];
    for (const [start, end] of this.#intervals.toSorted((a, b) => a[0] - b[0])) {
      const last = merged.at(-1);
      if (last && start - origin <= last[1]) last[1] = Math.max(last[1], end - origin);
      else merged.push([start - origin, end - origin]);
    }
    return merged;
  }
}

export function byTime(a: { name: string; ms: number }, b: { name: string; ms: number }): number {
  return b.ms - a.ms || compareText(a.name, b.name);
}
