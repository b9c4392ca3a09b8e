import { problem } from '../helpers/errors';
import { sharedByCopies } from '../helpers/shared';
import { ensure, isThenable } from '../helpers/values';
import type { HostCompiler } from './host';

const PATIENCE_SECONDS = 10;
/** The most CPU time that all threads together use in that time if none of them is working. */
const IDLE_MICROSECONDS = 200_000;
const MOST_NOTICES = 3;
const REMEDY =
  'Look for a promise that never settles, a callback that is never called, or an endless loop.';

interface Work {
  readonly plugin: string;
  readonly what: string;
  fail(error: Error): void;
  isNoticed?: boolean;
}

const byCompiler = sharedByCopies('pendingWork', () => new WeakMap<HostCompiler, PendingWork>());
/** The unfinished work of all compilers. */
const unfinished = new Set<Work>();
let isListening = false;

export function pendingWorkOf({ root }: HostCompiler): PendingWork {
  return ensure(byCompiler, root, () => new PendingWork(root));
}

/**
 * The authors' code that one compiler is waiting for, oldest first. None of it can stall a build
 * unnamed, or let the process end as if all were well.
 */
class PendingWork {
  readonly #all = new Set<Work>();
  #timer: NodeJS.Timeout | undefined;
  #cpuWhenStuck: NodeJS.CpuUsage | undefined;
  #pauses = 0;

  constructor(private readonly compiler: HostCompiler) {
    if (!isListening) process.on('beforeExit', failUnfinished);
    isListening = true;
  }

  get isBusy(): boolean {
    return this.#all.size > 0;
  }

  /** Work that waits for another compiler is not stuck. Returns what ends the pause. */
  pause(): () => void {
    this.#pauses++;
    return () => {
      this.#pauses--;
      this.#timer?.refresh();
    };
  }

  /** Returns what to call when the work has ended. */
  add(plugin: string, what: string, fail: Work['fail']): () => void {
    const work = { plugin, what, fail };
    unfinished.add(work);
    this.#all.add(work);
    if (!this.#timer) this.#wait();
    return () => {
      unfinished.delete(work);
      this.#all.delete(work);
      // Work that waits in a queue is not stuck for as long as other work ends.
      this.#cpuWhenStuck = undefined;
      if (this.#all.size > 0) return void this.#timer?.refresh();
      clearTimeout(this.#timer);
      this.#timer = undefined;
    };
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

  #wait(): void {
    this.#timer = setTimeout(() => {
      if (this.#pauses > 0) return this.#wait();
      this.#notice();
      // A build that runs outside JavaScript keeps the process alive, so `beforeExit` never comes.
      if (this.#cpuWhenStuck && isIdleSince(this.#cpuWhenStuck)) failUnfinished();
      this.#cpuWhenStuck = process.cpuUsage();
      this.#wait();
    }, PATIENCE_SECONDS * 1000).unref();
  }

  #notice(): void {
    for (const work of [...this.#all].slice(0, MOST_NOTICES)) {
      if (work.isNoticed) continue;
      work.isNoticed = true;
      this.compiler
        .getInfrastructureLogger(work.plugin)
        .warn(
          `${work.what} has not answered for ${PATIENCE_SECONDS} seconds, and the build is waiting for it. ${REMEDY}`,
        );
    }
  }
}

/** Whether no thread has worked, and nothing is open that could send an event. */
function isIdleSince(then: NodeJS.CpuUsage): boolean {
  const { user, system } = process.cpuUsage(then);
  const outputs = [process.stdout, process.stderr].filter((it) => '_handle' in it);
  return (
    user + system < IDLE_MICROSECONDS && process.getActiveResourcesInfo().length <= outputs.length
  );
}

/** Nothing is left that could end it, and the process would exit with 0 and no output. */
function failUnfinished(): void {
  for (const work of [...unfinished]) {
    unfinished.delete(work);
    // From the event loop, so that the process comes here again if more is left.
    setImmediate(
      work.fail,
      problem(
        work.plugin,
        `it never answered, and nothing is left that could make it answer. ${REMEDY}`,
      ),
    );
  }
}
