import { readFileSync } from 'node:fs';
import type { Piscina } from 'piscina';
import { digest } from '../helpers/digest';
import { beforeEachBuild } from '../bundler/hooks';
import type { HostCompiler } from '../bundler/host';
import { lazy } from '../helpers/lazy';
import type { Task } from './thread';

const piscina = lazy<typeof import('piscina')>('piscina');

/** One compiler's threads. They start on first use and end with the compiler or its watcher. */
export class WorkerPool {
  #threads: Piscina | undefined;
  /** The hash of each file that the threads have loaded. */
  readonly #loaded = new Map<string, string | undefined>();

  constructor(
    compiler: HostCompiler,
    private readonly threadFile: string,
  ) {
    // A thread cannot unload a module, so an edited worker needs new threads.
    beforeEachBuild(compiler, 'ploadin', async () => {
      if ([...this.#loaded].some(([file, hash]) => hashOf(file) !== hash)) await this.#end();
    });
    compiler.hooks.watchClose.tap('ploadin', () => void this.#end());
    compiler.hooks.shutdown.tapPromise('ploadin', () => this.#end());
  }

  run(task: Task): Promise<unknown> {
    if (!this.#loaded.has(task.file)) this.#loaded.set(task.file, hashOf(task.file));
    this.#threads ??= start(this.threadFile);
    return this.#threads.run(task);
  }

  async #end(): Promise<void> {
    const threads = this.#threads;
    this.#threads = undefined;
    this.#loaded.clear();
    await threads?.destroy();
  }
}

function start(filename: string): Piscina {
  const threads = new (piscina().Piscina)({
    filename,
    minThreads: 0,
    maxThreads: process.getBuiltinModule('node:os').availableParallelism(),
    // Idle threads stay for the next watch build. They do not keep the process alive.
    idleTimeout: Infinity,
    // With `sync`, an idle thread blocks, and whatever a worker left running stalls.
    atomics: 'disabled',
    recordTiming: false,
  });
  // A thread that dies between tasks is replaced; unheard, the event would end the process.
  threads.on('error', () => {});
  return threads;
}

function hashOf(file: string): string | undefined {
  try {
    return digest(readFileSync(file));
  } catch {
    return undefined;
  }
}
