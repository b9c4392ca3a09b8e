import { problem } from '../helpers/errors';
import { whenIdle } from '../helpers/idle';
import { sharedByCopies } from '../helpers/shared';
import { ensure, isThenable } from '../helpers/values';
import type { NativeCompiler } from './native';

const NOTICE_SECONDS = 10;
const MOST_NOTICES = 3;
const REMEDY =
  'Look for a promise that never settles, a callback that is never called, or an endless loop.';

interface Work {
  readonly plugin: string;
  readonly what: string;
  isNoticed?: boolean;
}

const byCompiler = sharedByCopies('pendingWork', () => new WeakMap<NativeCompiler, PendingWork>());

export function pendingWorkOf({ root }: NativeCompiler): PendingWork {
  return ensure(byCompiler, root, () => new PendingWork(root));
}

/**
 * The authors' code that one compiler is waiting for, oldest first. None of it can stall a build
 * unnamed, or let the process end as if all were well.
 */
class PendingWork {
  readonly #all = new Set<Work>();
  #timer: NodeJS.Timeout | undefined;
  #pauses = 0;

  constructor(private readonly compiler: NativeCompiler) {}

  /** Work that waits for another compiler is not stuck. Returns what ends the pause. */
  pause(): () => void {
    this.#pauses++;
    return () => {
      this.#pauses--;
      this.#timer?.refresh();
    };
  }

  /** Returns what to call when the work has ended. */
  add(plugin: string, what: string, fail: (error: Error) => void): () => void {
    const work = { plugin, what };
    const giveUp = (): void => {
      if (!this.#all.has(work)) return;
      end();
      const cause = 'it never answered, and nothing is left that could make it answer.';
      fail(problem(plugin, `${cause} ${REMEDY}`));
    };
    const stopListening = whenIdle(giveUp, () => (this.#pauses > 0 ? Infinity : 0));
    const end = (): void => {
      stopListening();
      this.#all.delete(work);
      // Work that waits in a queue is not stuck for as long as other work ends.
      if (this.#all.size > 0) this.#timer?.refresh();
    };
    // To make a timer for each piece of work would cost more than the work.
    if (this.#all.size === 0) this.#timer?.refresh();
    this.#all.add(work);
    this.#timer ??= setInterval(() => this.#notice(), NOTICE_SECONDS * 1000).unref();
    return end;
  }

  /** The callback, with the promises that it returns counted as pending work. */
  watching<Callback extends (...args: never[]) => unknown>(
    plugin: string,
    what: string,
    callback: Callback,
  ): Callback {
    return ((...args) => {
      const result = callback(...args);
      if (!isThenable(result)) return result;
      return new Promise((resolve, reject) => {
        const end = this.add(plugin, what, reject);
        void Promise.resolve(result).then(resolve, reject).finally(end);
      });
    }) as Callback;
  }

  #notice(): void {
    if (this.#all.size === 0) this.#timer = void clearInterval(this.#timer);
    for (const work of this.#pauses > 0 ? [] : [...this.#all].slice(0, MOST_NOTICES)) {
      if (work.isNoticed) continue;
      work.isNoticed = true;
      this.compiler
        .getInfrastructureLogger(work.plugin)
        .warn(
          `${work.what} has not answered for ${NOTICE_SECONDS} seconds, and the build is waiting for it. ${REMEDY}`,
        );
    }
  }
}
