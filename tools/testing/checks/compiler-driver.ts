import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import type { BundlerName } from '../../../core/bundler/types';
import type { InstalledBundler } from '../bundlers/types';
import { variablesOf, type State } from '../edits/changes';
import { failed, type Outcome } from '../session/outcome';
import type { ConfigSource, TimeLimits, Plan } from '../session/plan';
import { Session } from '../session/session';
import { isWithin } from '../workspace/files';
import { erase } from '../workspace/temporary';
import type { Driver, Variant } from './driver';
import type { ProjectFiles } from './project-files';
import { WrittenFiles } from './written';

/**
 * A larger project builds its modules in whatever order they come. On rspack, imposing an order
 * costs a call of JavaScript for each module.
 */
const MOST_FILES_TO_ORDER = 3000;

/** Builds a project on one bundler, with a compiler that the kit drives. */
export class CompilerDriver implements Driver {
  /** The bundler's own output of the last build. */
  #lastOutput: string[] = [];
  /** Its process starts while the one before it builds. */
  #next: Session | undefined;
  #cacheFolder: string | undefined;

  constructor(
    readonly bundler: InstalledBundler,
    readonly project: ProjectFiles,
    private readonly config: ConfigSource,
    private readonly limits: TimeLimits,
  ) {}

  get name(): BundlerName {
    return this.bundler.name;
  }

  clean(state: State, how: 'run' | 'watch', variant: Variant = {}): Promise<Outcome> {
    this.project.tidy();
    return this.#once(state, {
      ...variant,
      how,
      cache: how === 'run' ? undefined : 'memory',
    });
  }

  cold(state: State, variant: Variant = {}): Promise<Outcome> {
    this.project.tidy();
    if (this.#cacheFolder) erase(this.#cacheFolder);
    const folder = (this.#cacheFolder = mkdtempSync(join(this.project.workspace.home, 'cache-')));
    return this.#once(state, { ...variant, how: 'run', cache: { folder } });
  }

  warm(state: State, variant: Variant = {}): Promise<Outcome> {
    this.project.tidy(this.#lastOutput);
    const cache = { folder: this.#cacheFolder! };
    return this.#once(state, { ...variant, how: 'run', cache }, 'now');
  }

  watch(
    states: readonly State[],
    variant: Variant = {},
    isUsable?: (first: Outcome) => boolean,
  ): Promise<Outcome[]> {
    this.project.tidy();
    return this.#buildStates(
      states,
      { ...variant, how: 'watch', cache: 'memory' },
      undefined,
      isUsable,
    );
  }

  async rulesIn(state: State): Promise<string> {
    const session = this.#takeSession();
    const loading = session.load({ how: 'run', variables: variablesOf(state) });
    const rules = await loading.then((it) => it.rules).catch(() => '');
    await session.discard();
    return rules;
  }

  shapesChunks(plugin: string): boolean {
    return this.bundler.shapesChunks(plugin);
  }

  async close(): Promise<void> {
    await this.#next?.discard();
    this.#next = undefined;
  }

  #takeSession(): Session {
    const { folder, home } = this.project.workspace;
    const open = (): Session =>
      new Session(this.bundler, { config: this.config, folder }, home, this.limits);
    const session = this.#next ?? open();
    this.#next = open();
    return session;
  }

  async #once(state: State, plan: Omit<Plan, 'config' | 'folder'>, when?: 'now'): Promise<Outcome> {
    return (await this.#buildStates([state], plan, when)).at(-1)!;
  }

  async #buildStates(
    [first = [], ...later]: readonly State[],
    plan: Omit<Plan, 'config' | 'folder'>,
    when?: 'now',
    isUsable = (_first: Outcome): boolean => true,
  ): Promise<Outcome[]> {
    const { project } = this;
    const session = this.#takeSession();
    project.set('own' in this.config ? shownToConfig(first, plan) : first, when);
    const written = new WrittenFiles(project);
    const order = project.names.length <= MOST_FILES_TO_ORDER ? plan.order : undefined;
    const outcomes: Outcome[] = [];
    const add = (outcome: Outcome): void => {
      this.#lastOutput = [...outcome.files.values()].map(({ path }) => path);
      outcomes.push(withOtherFiles(outcome, written));
    };
    let plugins: Outcome['plugins'] | undefined;
    const fail = (error: unknown): Outcome =>
      failed(session.isStuck ? 'stuck' : plugins ? 'threw' : 'unloaded', error, plugins);
    try {
      ({ plugins } = await session.load({ ...plan, order, variables: variablesOf(first) }));
      project.set(first, when);
      add(await session.build());
      for (const state of isUsable(outcomes[0]!) ? later : []) {
        if (outcomes.at(-1)!.end) break;
        const outcome = await session.edit(() => project.set(state, 'now'));
        if (outcome) add(outcome);
        else outcomes.push(outcomes.at(-1)!);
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

/**
 * The changes that are in place while a project's own configuration loads. A watcher never loads the
 * configuration again, so it is shown none. A single run is shown a changed data file only if the
 * change is meant to test what the configuration reads.
 */
function shownToConfig(state: State, { how }: Pick<Plan, 'how'>): State {
  return how === 'run' ? state.filter((it) => !it.isToData || it.isReadAtStart) : [];
}

/** Adds what was written outside the output folders. A name with a dot in front is a tool's state. */
function withOtherFiles(outcome: Outcome, written: WrittenFiles): Outcome {
  const known = new Set([...outcome.files.values()].map(({ path }) => path));
  const others = written.read(
    (name, path) =>
      !/(^|\/)\.[^./]/.test(name) &&
      !known.has(path) &&
      !outcome.bundlerPaths?.some((it) => isWithin(it, path)),
  );
  const files = new Map(outcome.files);
  for (const [name, file] of others) files.set(files.has(name) ? `./${name}` : name, file);
  return { ...outcome, files };
}
