import { problem } from '../../../core/helpers/errors';
import type { InstalledBundler } from '../bundlers/types';
import { KIT } from '../options';
import type { Changes } from '../workspace/workspace';
import { Builder, type Builds } from './builder';
import { createConfig } from './config';
import type { Outcome } from './outcome';
import type { TimeLimits, Plan } from './plan';
import { RemoteBuilder } from './remote';
import type { Loaded } from './setup';

export const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** One compiler, from its configuration until it is closed. No step takes for ever. */
export class Session {
  /** Whether a step was given up on. */
  isStuck = false;
  readonly #builder: Builds;
  readonly #remote: RemoteBuilder | undefined;

  /** `home` is a temporary folder. */
  constructor(
    installed: InstalledBundler,
    private readonly project: Pick<Plan, 'config' | 'folder'>,
    home: string,
    private readonly limits: TimeLimits,
  ) {
    const { config, folder } = project;
    if ('factory' in config) {
      this.#builder = new Builder(installed.load, async (bundler) => ({
        config: await createConfig(bundler, config.factory, folder, process.cwd()),
      }));
    } else this.#builder = this.#remote = new RemoteBuilder(installed.path, project, home);
  }

  load(plan: Omit<Plan, 'config' | 'folder'>): Promise<Loaded> {
    return this.#inTime(
      this.#builder.load({ ...this.project, ...plan }),
      'Making the configuration',
    );
  }

  build(): Promise<Outcome> {
    return this.#inTime(this.#builder.build(), 'The build');
  }

  /** Calls `write` once the compiler is idle, and gives the build that its changes cause, if any. */
  async edit(write: () => Changes): Promise<Outcome | undefined> {
    await this.#inTime(this.#builder.idle(), 'The build');
    return this.#inTime(this.#builder.follow(write()), 'The build');
  }

  async close(): Promise<void> {
    try {
      const closed = this.#builder.close();
      // Closing waits for the running build.
      if (this.isStuck) closed.catch(() => {});
      else await this.#inTime(closed, 'Closing the compiler');
    } finally {
      await this.#remote?.kill();
    }
  }

  /** Ends a session that was never loaded. */
  async discard(): Promise<void> {
    await this.#remote?.kill();
  }

  async #inTime<Value>(work: Promise<Value>, what: string): Promise<Value> {
    const { limitMs, stallMs, setting } = this.limits;
    const timers: NodeJS.Timeout[] = [];
    const late = new Promise<never>((_resolve, reject) => {
      const giveUp =
        (how: string, otherwise = `, or raise ${setting}`) =>
        (): void => {
          this.isStuck = true;
          const remedy = `Look for a loader or a tap that never calls back${otherwise}.`;
          reject(problem(KIT, `${what} did not end${how}. ${remedy}`));
        };
      timers.push(setTimeout(giveUp(` within ${limitMs} ms`), Math.min(limitMs, LONGEST_TIMER_MS)));
      if (!this.#remote) return;
      this.#remote.onIdle = giveUp(', and has nothing left to wait for', '');
      if (!stallMs) return;
      const stall = setTimeout(giveUp(`, and showed no sign of work for ${stallMs} ms`), stallMs);
      this.#remote.onWork = () => void stall.refresh();
      timers.push(stall);
    });
    return Promise.race([work, late]).finally(() => timers.forEach((it) => clearTimeout(it)));
  }
}
