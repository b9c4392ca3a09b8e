import { readFileSync } from 'node:fs';
import type { Piscina } from 'piscina';
import { digest } from '../helpers/digest';
import { beforeEachBuild, FIRST } from '../bundler/hooks';
import type { NativeCompiler } from '../bundler/native';
import { failure } from '../helpers/errors';
import { lazy } from '../helpers/lazy';
import type { Task } from './thread';

const piscina = lazy<typeof import('piscina')>('piscina');

/** One compiler's threads. They start on first use and end with the compiler or its watcher. */
export class WorkerPool {
  #threads: Piscina | undefined;
  /** The hash of each file that the threads have loaded. */
  readonly #loaded = new Map<string, string | undefined>();

  /** The task that began last, which is the best guess at what has ended an idle thread. */
  #last: { readonly plugin: string; readonly task: Task } | undefined;
  /** The errors of the build that is running, if one is. */
  #lateErrors: Error[] | undefined;

  constructor(
    private readonly compiler: NativeCompiler,
    private readonly threadFile: string,
  ) {
    // A thread cannot unload a module, so an edited worker needs new threads.
    beforeEachBuild(compiler, 'ploadin', async () => {
      this.#lateErrors = [];
      if ([...this.#loaded].some(([file, hash]) => hashOf(file) !== hash)) await this.#end();
    });
    compiler.hooks.done.tap({ name: 'ploadin', stage: FIRST }, ({ compilation }) => {
      for (const error of this.#lateErrors ?? []) compilation.errors.push(error);
      this.#lateErrors = undefined;
    });
    compiler.hooks.watchClose.tap('ploadin', () => void this.#end());
    compiler.hooks.shutdown.tapPromise('ploadin', () => this.#end());
  }

  run(plugin: string, task: Task): Promise<unknown> {
    if (!this.#loaded.has(task.file)) this.#loaded.set(task.file, hashOf(task.file));
    this.#threads ??= start(this.threadFile).on('error', (thrown) =>
      this.#onIdleThreadDied(thrown),
    );
    this.#last = { plugin, task };
    return this.#threads.run(task);
  }

  #onIdleThreadDied(thrown: unknown): void {
    const { plugin, task } = this.#last!;
    const error = failure(
      plugin,
      `worker ${task.file}, after it had answered (its last task was ${task.input.resource}),`,
      thrown,
    );
    if (this.#lateErrors) this.#lateErrors.push(error);
    else this.compiler.getInfrastructureLogger(plugin).error(error.message);
  }

  async #end(): Promise<void> {
    const threads = this.#threads;
    this.#threads = undefined;
    this.#loaded.clear();
    await threads?.destroy();
  }
}

function start(filename: string): Piscina {
  return new (piscina().Piscina)({
    filename,
    // piscina 5 replaces dead threads only up to this number, and tasks would wait for ever.
    minThreads: 1,
    maxThreads: process.getBuiltinModule('node:os').availableParallelism(),
    // Idle threads stay for the next watch build. They do not keep the process alive.
    idleTimeout: Infinity,
    // With `sync`, an idle thread blocks, and whatever a worker left running stalls.
    atomics: 'disabled',
    recordTiming: false,
  });
}

function hashOf(file: string): string | undefined {
  try {
    return digest(readFileSync(file));
  } catch {
    return undefined;
  }
}
