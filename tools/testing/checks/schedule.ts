/**
 * Decides which builds a check makes of the edits. At first it makes all of the kit's edits in few
 * builds, and compares builds that are needed anyway. Only if two of those differ does each kind of
 * edit get a clean build of its own. An author's edits always do.
 */
import type { Change, State } from '../edits/changes';
import { keepOnly, type Edits } from '../edits/invent';
import * as order from '../edits/order';
import type { Outcome } from '../session/outcome';
import { buildable, isAsGood, type Built } from './buildable';
import type { Pair } from './differences';
import type { Driver } from './driver';
import { warmTrial, watchTrial, type Trial } from './trials';

/** The states that an author has asked for, or else the kit's own edits. */
export type Script = readonly State[] | Edits;

interface Parts {
  readonly driver: Driver;
  /** The first clean build. */
  readonly reference: Outcome;
  /** Whether two builds differ in a way that is not explained yet. It may erase the cache. */
  differs(pair: Pair, check: 'watch' | 'warm-cache'): Promise<boolean>;
  /** Looks into a difference. */
  judge(trial: Trial, pair: Pair): Promise<void>;
  /** Gives true if the first build of a watcher has failed, which ends the check. */
  failsToWatch(first: Outcome): boolean;
  tell(doing: string): void;
}

export class Schedule {
  /** How many edits it has made: in watch mode if there is a watcher, or else between builds. */
  editCount = 0;
  /** Whether a watcher has come back to the output of the first clean build. */
  hasRepeated = false;
  /** The kit's edits, without those that have broken a build. */
  #edits: Edits | undefined;
  /** The warm builds after edits. A gap stands for edits that could not be built. */
  readonly #restarts: (Built | undefined)[] = [];
  /** The watcher's build of the files that the first of those has had. */
  #halfway: Built | undefined;
  /** The watcher's builds that differ from a clean build. */
  #differing: [Trial, Pair][] = [];

  constructor(
    private readonly parts: Parts,
    private readonly script: Script,
    private readonly wanted: { readonly watch: boolean; readonly restarts: boolean },
  ) {
    this.#edits = 'leaves' in script ? script : undefined;
  }

  /** To be called while the cache is that of the original files. */
  async restartWithAllEdits(): Promise<void> {
    const { driver, reference, tell } = this.parts;
    let state: State = [];
    for (const round of this.#edits ? order.ofRestarts(this.#edits, this.wanted.watch) : []) {
      tell('a warm cache after edits');
      const build = (changes: readonly Change[]) => driver.warm([...state, ...changes]);
      const built = await buildable(round, reference, build, 'give up');
      if (!built) return void this.#restarts.push(undefined);
      const [tried, kept] = [new Set(round), new Set(built.changes)];
      this.#edits = keepOnly(this.#edits!, (it) => kept.has(it) || !tried.has(it));
      state = [...state, ...built.changes];
      this.#restarts.push({ changes: state, outcome: built.outcome });
      if (!this.wanted.watch) this.editCount++;
    }
  }

  async checkEdits(): Promise<void> {
    const { watch, restarts } = this.wanted;
    const hasWatched =
      watch && this.#edits !== undefined && (await this.#watchAllEdits(this.#edits));
    const doubtsRestarts = restarts && (!this.#edits || (await this.#doRestartsDiffer()));
    const doubtsWatch = watch && (!hasWatched || this.#differing.length > 0);
    if (doubtsWatch && !(await this.#watchEachKind())) return;
    if (doubtsRestarts) await this.#restartWithEachKind();
  }

  /** The watcher starts with all edits made, so that its first build is a clean build of them. */
  async #watchAllEdits(edits: Edits): Promise<boolean> {
    const { driver, reference, differs, tell } = this.parts;
    let [states, outcomes]: [State[], Outcome[]] = [[], []];
    const watch = async (changes: readonly Change[]): Promise<Outcome> => {
      const kept = new Set(changes);
      states = order.backAndForth(keepOnly(edits, (it) => kept.has(it)));
      tell(`watch mode, with ${states.length - 1} edits`);
      outcomes = await driver.watch!(states, { order: 'descending' }, (it) =>
        isAsGood(it, reference),
      );
      return outcomes[0]!;
    };
    if (!(await buildable(order.backAndForth(edits)[0]!, reference, watch, 'give up')))
      return false;
    this.editCount = states.length - 1;

    const original = states.findIndex((it) => it.length === 0);
    const actual = outcomes[original] ?? outcomes.at(-1)!;
    this.hasRepeated = !(await differs({ expected: reference, actual }, 'watch'));
    if (!this.hasRepeated) {
      // A configuration may give a watcher other output by design.
      tell('a clean build in watch mode');
      await this.#compare(states.slice(0, original + 1), await driver.clean([], 'watch'), actual);
    }
    await this.#compare(states, outcomes[0]!, outcomes.at(-1)!);
    const [changes, outcome] = [states[original + 1]!, outcomes[original + 1]];
    this.#halfway = outcome && { changes, outcome };
    return true;
  }

  /** Also true if a warm build after edits could not be made. */
  async #doRestartsDiffer(): Promise<boolean> {
    const { driver, differs, tell } = this.parts;
    if (this.#restarts.includes(undefined)) return true;
    // What an earlier restart has left stale is still stale in the last.
    for (const { changes, outcome } of this.#restarts.slice(
      this.wanted.watch ? 0 : -1,
    ) as Built[]) {
      const isLike = async (expected: Outcome): Promise<boolean> =>
        !(await differs({ expected, actual: outcome }, 'warm-cache'));
      const watched = haveSameChanges(this.#halfway?.changes, changes) && this.#halfway!.outcome;
      if (watched && (await isLike(watched))) continue;
      tell('a clean build after edits');
      const clean = await driver.clean(changes, 'run');
      if (!(await isLike(clean))) return true;
      // Then it is the watcher that was wrong.
      if (watched && this.hasRepeated && this.#differing.length === 0)
        await this.#compare([[], changes], clean, watched);
    }
    return false;
  }

  /** What has differed with all edits is looked into only if no kind by itself shows a difference. */
  async #watchEachKind(): Promise<boolean> {
    const { driver, judge, failsToWatch, tell } = this.parts;
    tell('clean builds of each edit');
    const { states, clean } = await this.#cleanBuildsOfEachKind();
    this.editCount = states.length - 1;
    tell(`watch mode, with ${this.editCount} edits one by one`);
    const watched = await driver.watch!(states);
    if (failsToWatch(watched[0]!)) return false;

    const withAllEdits = this.#differing.splice(0);
    for (let index = 1; index < watched.length; index++)
      await this.#compare(states.slice(0, index + 1), clean[index] ?? watched[0]!, watched[index]!);
    for (const found of this.#differing.length > 0 ? this.#differing : withAllEdits)
      await judge(...found);
    return true;
  }

  /** The original files need no clean build. Of the kit's edits, those that break a build are left out. */
  async #cleanBuildsOfEachKind(): Promise<{ states: State[]; clean: (Outcome | undefined)[] }> {
    const { script, parts } = this;
    const [states, clean]: [State[], (Outcome | undefined)[]] = [[[]], [undefined]];
    const add = (state: State, outcome?: Outcome): unknown => [
      states.push(state),
      clean.push(outcome),
    ];
    if (!('leaves' in script))
      for (const it of script) add(it, await parts.driver.clean(it, 'watch'));
    else {
      for (const round of order.kindsForWatcher(script)) {
        const before = states.at(-1)!;
        const build = (more: readonly Change[]) =>
          parts.driver.clean([...before, ...more], 'watch');
        const built = await buildable(round, parts.reference, build, 'halve');
        if (built) add([...before, ...built.changes], built.outcome);
        if (built && round === script.droppedLeaves) add(before);
      }
    }
    return { states, clean };
  }

  /** Each starts from the original files, and leaves modules in the cache. */
  async #restartWithEachKind(): Promise<void> {
    const { driver, reference, differs, judge, tell } = this.parts;
    const { script } = this;
    tell('a warm cache after each kind of edit');
    const build = (state: State): Promise<Outcome> => driver.clean(state, 'run');
    for (const round of 'leaves' in script ? order.kindsForRestarts(script) : script.slice(-1)) {
      const built = this.#edits
        ? await buildable(round, reference, build, 'halve')
        : { changes: round, outcome: await build(round) };
      if (!built) continue;
      if (!isAsGood(await driver.cold([]), reference)) return;
      const pair = { expected: built.outcome, actual: await driver.warm(built.changes) };
      if (await differs(pair, 'warm-cache'))
        await judge(warmTrial(driver, { number: 1, from: [], to: built.changes }), pair);
    }
  }

  /** Notes it if a watcher that has gone through these states differs from a clean build of the last. */
  async #compare(states: readonly State[], expected: Outcome, actual: Outcome): Promise<void> {
    if (!(await this.parts.differs({ expected, actual }, 'watch'))) return;
    const step = { number: states.length - 1, from: states.at(-2) ?? [], to: states.at(-1)! };
    const trial = watchTrial(this.parts.driver, step, states.slice(0, -2));
    this.#differing.push([trial, { expected, actual }]);
  }
}

function haveSameChanges(a: State | undefined, b: State): boolean {
  return a?.length === b.length && a.every((it, index) => it === b[index]);
}
