import { setImmediate } from 'node:timers/promises';
import { describe, problem } from '../../helpers/errors';
import type { HostCompiler } from '../../bundler/host';
import { createConfig } from './config';
import { EditWatcher } from './edit-watcher';
import { Output, type KitStats, type Outcome } from './output';
import type { KitBundler, ProjectOptions } from '../types';
import { KIT, type Changes } from '../workspace/workspace';

interface KitCompiler extends HostCompiler {
  readonly inputFileSystem: { purge?(): void } | null;
  outputFileSystem: unknown;
  watchFileSystem: unknown;
  watch(options: object, handler: (error: Error | null, stats?: KitStats) => void): Watching;
  close(callback: (error?: Error | null) => void): void;
}

interface Watching {
  invalidate(): void;
  close(callback: () => void): void;
}

export interface SessionOptions extends Pick<ProjectOptions, 'config' | 'timeout'> {
  readonly bundler: KitBundler;
  readonly folder: string;
  /** Without one, nothing is cached. */
  readonly cacheFolder?: string;
}

/** One watching compiler, from its first build until it is closed. */
export class Session {
  readonly #output = new Output();
  readonly #watcher: EditWatcher;
  readonly #timeout: number;
  #watching: Watching | undefined;
  #last: Outcome | undefined;
  #onBuilt: ((outcome: Outcome | Error) => void) | undefined;
  #isBuilding = false;
  #isStuck = false;

  static async open(options: SessionOptions): Promise<Session> {
    const { bundler, config, folder, cacheFolder } = options;
    const compiler = bundler.exports(await createConfig(bundler, config, folder, cacheFolder));
    return new Session(compiler as KitCompiler, options);
  }

  private constructor(
    private readonly compiler: KitCompiler,
    private readonly options: SessionOptions,
  ) {
    this.#timeout = options.timeout ?? 30_000;
    if (!(this.#timeout > 0)) {
      throw problem(KIT, `"timeout" is ${describe(options.timeout)}. Give milliseconds above 0.`);
    }
    compiler.outputFileSystem = this.#output.fileSystem;
    compiler.watchFileSystem = this.#watcher = new EditWatcher(compiler.inputFileSystem);
    compiler.hooks.watchRun.tap({ name: KIT, stage: -Infinity }, () => {
      this.#isBuilding = true;
    });
  }

  build(): Promise<Outcome> {
    return this.#next(() => {
      if (this.#watching) return this.#watching.invalidate();
      this.#watching = this.compiler.watch({}, (error, stats) => {
        this.#isBuilding = false;
        this.#last = error ? undefined : this.#output.read(stats!);
        this.#onBuilt?.(error ?? this.#last!);
      });
    });
  }

  /** Calls `write` once the compiler is idle, and gives the build that its changes cause. */
  async edit(write: () => Changes): Promise<Outcome> {
    // A plugin may have asked for a build by itself.
    while (this.#isBuilding) await this.#next(() => {});
    // A bundler stops watching after a build that gave no result.
    if (!this.#last) throw problem(KIT, 'The last build ended in a throw. Call restart(files).');
    const changes = write();
    return this.#next(() => {
      if (!this.#watcher.report(changes)) this.#onBuilt!(this.#last!);
    });
  }

  async close(): Promise<void> {
    const { bundler, cacheFolder } = this.options;
    const closed = new Promise<void>((resolve, reject) => {
      const close = (): void => this.compiler.close((error) => (error ? reject(error) : resolve()));
      if (this.#watching) this.#watching.close(close);
      else close();
    });
    const written = closed.then(
      () => (cacheFolder ? bundler.cacheWritten?.(cacheFolder) : undefined),
      () => {},
    );
    // Closing waits for the running build.
    if (this.#isStuck) return;
    await this.#inTime(closed, 'Closing the compiler');
    await written;
  }

  async #next(start: () => void): Promise<Outcome> {
    const built = new Promise<Outcome>((resolve, reject) => {
      this.#onBuilt = (outcome) => ('result' in outcome ? resolve(outcome) : reject(outcome));
      start();
    });
    const outcome = await this.#inTime(built, 'The build');
    // The bundler begins to watch in the tick after it has reported.
    await setImmediate();
    return outcome;
  }

  async #inTime<Value>(work: Promise<Value>, what: string): Promise<Value> {
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise<never>((_resolve, reject) => {
      const detail =
        `${what} did not end within ${this.#timeout} ms. Look for a loader or a tap that never ` +
        'calls back, or raise "timeout".';
      const giveUp = (): void => {
        this.#isStuck = true;
        reject(problem(KIT, detail));
      };
      timer = setTimeout(giveUp, Math.min(this.#timeout, 2 ** 31 - 1));
    });
    return Promise.race([work, late]).finally(() => clearTimeout(timer));
  }
}
