import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { describe } from '../../../core/helpers/errors';
import type { InstalledBundler } from '../bundlers/types';
import type { State } from '../edits/changes';
import type { Outcome } from '../session/outcome';
import type { ConfigSource, Patience, Plan } from '../session/plan';
import { Session } from '../session/session';
import { erase } from '../workspace/temporary';
import type { Stage } from './stage';

/** How a build is to differ from the plain one. */
export type Variant = Pick<Plan, 'order' | 'marksChunks' | 'without' | 'surveys'>;

/** Builds a project in its states, on one bundler. A build that fails is an outcome too. */
export class Player {
  #lastOutput: string[] = [];
  /** Its process starts while the one before it builds. */
  #next: Session | undefined;
  #cacheFolder: string | undefined;

  constructor(
    readonly bundler: InstalledBundler,
    readonly stage: Stage,
    private readonly config: ConfigSource,
    private readonly patience: Patience,
  ) {}

  /** A first build, with nothing left of any other. */
  clean(state: State, driver: 'run' | 'watch', variant: Variant = {}): Promise<Outcome> {
    this.stage.tidy();
    return this.#once(state, {
      ...variant,
      driver,
      cache: driver === 'run' ? undefined : 'memory',
    });
  }

  /** A clean build that fills a new persistent cache. */
  cold(state: State, variant: Variant = {}): Promise<Outcome> {
    this.stage.tidy();
    if (this.#cacheFolder) erase(this.#cacheFolder);
    const folder = (this.#cacheFolder = mkdtempSync(join(this.stage.workspace.home, 'cache-')));
    return this.#once(state, { ...variant, driver: 'run', cache: { folder } });
  }

  /** A build on all the caches that the last left, though not on its output. */
  warm(state: State, variant: Variant = {}): Promise<Outcome> {
    this.stage.tidy(this.#lastOutput);
    const cache = { folder: this.#cacheFolder! };
    return this.#once(state, { ...variant, driver: 'run', cache }, 'now');
  }

  /** One watcher's output in each state, up to the first that gives none. */
  watch(states: readonly State[], variant: Variant = {}): Promise<Outcome[]> {
    this.stage.tidy();
    return this.#play(states, { ...variant, driver: 'watch', cache: 'memory' });
  }

  async close(): Promise<void> {
    await this.#next?.discard();
    this.#next = undefined;
  }

  #open(): Session {
    const { folder, home } = this.stage.workspace;
    return new Session(this.bundler, { config: this.config, folder }, home, this.patience);
  }

  async #once(state: State, plan: Omit<Plan, 'config' | 'folder'>, when?: 'now'): Promise<Outcome> {
    const outcome = (await this.#play([state], plan, when)).at(-1)!;
    this.#lastOutput = [...outcome.files.values()].map(({ path }) => path);
    return outcome;
  }

  async #play(
    states: readonly State[],
    plan: Omit<Plan, 'config' | 'folder'>,
    when?: 'now',
  ): Promise<Outcome[]> {
    const { stage, config } = this;
    const session = this.#next ?? this.#open();
    this.#next = this.#open();
    // What a project's own configuration reads is not for a watcher or a cache to follow.
    stage.set('own' in config ? [] : states[0]!, when);
    const outcomes: Outcome[] = [];
    let plugins: Outcome['plugins'] | undefined;
    const fail = (error: unknown): Outcome =>
      failed(session.isStuck ? 'stuck' : plugins ? 'threw' : 'unloaded', error, plugins);
    try {
      plugins = await session.load(plan);
      stage.set(states[0]!, when);
      outcomes.push(await session.build());
      for (const state of states.slice(1)) {
        outcomes.push((await session.edit(() => stage.set(state, 'now'))) ?? outcomes.at(-1)!);
      }
    } catch (error) {
      outcomes.push(fail(error));
    }
    await session
      .close()
      .catch((error) => outcomes.at(-1)!.end ?? outcomes.splice(-1, 1, fail(error)));
    return outcomes;
  }
}

function failed(end: Outcome['end'], error: unknown, plugins: Outcome['plugins'] = []): Outcome {
  const { message } = Object(error) as { message?: unknown };
  const text = [message, error].find((it) => typeof it === 'string') ?? describe(error);
  return { files: new Map(), hashes: [], errors: [text], warnings: [], plugins, taps: [], end };
}
