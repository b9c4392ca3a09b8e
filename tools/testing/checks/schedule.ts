/**
 * The quick way to check edits. It makes all of them in few builds, and compares builds that are needed
 * anyway with each other. It only raises doubts: `history.ts` then finds out what is wrong.
 */
import type { Change, State } from '../edits/changes';
import { dataOf, halfOfModules, keepOnly, type Edits } from '../edits/invent';
import type { Outcome } from '../session/outcome';
import { buildable, isAsGood, type Built } from './buildable';
import type { Pair } from './differences';
import type { Driver } from './driver';
import { watchTrial, type Trial } from './trials';

export interface Screening {
  readonly driver: Driver;
  /** The first clean build. */
  readonly reference: Outcome;
  readonly willWatch: boolean;
  /** Whether two builds differ in a way that is not explained yet. It may erase the cache. */
  differs(pair: Pair, check: 'watch' | 'warm-cache'): Promise<boolean>;
  tell(doing: string): void;
}

export class Screen {
  /** How many edits it has made: in watch mode if there is a watcher, or else between builds. */
  editCount = 0;
  /** Whether the watcher has come back to the output of the first clean build. */
  hasRepeated = false;
  /** The watcher's builds that differ from a clean build. */
  readonly watchDoubts: [Trial, Pair][] = [];
  #edits: Edits;
  /** The warm builds after edits. A gap stands for edits that could not be built. */
  readonly #restarts: (Built | undefined)[] = [];
  /** The watcher's build of the files that the first of those has had. */
  #halfway: Built | undefined;

  constructor(
    private readonly screening: Screening,
    edits: Edits,
  ) {
    this.#edits = edits;
  }

  /** To be called while the cache is that of the original files. */
  async restart(): Promise<void> {
    const { driver, reference, willWatch, tell } = this.screening;
    const edits = this.#edits;
    // A module that is built again also reads again what it has not declared. A watcher shows that
    // fault by itself. Without one, the data has to change while all modules are cached.
    const rounds = willWatch
      ? [halfwayOf(edits), edits.atStart]
      : [halfOfModules(edits), [...dataOf(edits), ...edits.atStart]];
    let state: State = [];
    for (const round of rounds.filter((it) => it.length > 0)) {
      tell('a warm cache after edits');
      const build = (changes: readonly Change[]) => driver.warm([...state, ...changes]);
      const built = await buildable(round, reference, build, 'give up');
      if (!built) return void this.#restarts.push(undefined);
      const kept = new Set(built.changes);
      const dropped = new Set(round.filter((it) => !kept.has(it)));
      this.#edits = keepOnly(this.#edits, (it) => !dropped.has(it));
      state = [...state, ...built.changes];
      this.#restarts.push({ changes: state, outcome: built.outcome });
      if (!willWatch) this.editCount++;
    }
  }

  /**
   * The watcher starts with all edits made, so that its first build is a clean build of them. It goes
   * back to the original files kind by kind, and then forth again. Gives false if it cannot start.
   */
  async watch(): Promise<boolean> {
    const { driver, reference, differs, tell } = this.screening;
    let [states, outcomes]: [State[], Outcome[]] = [[], []];
    const run = async (changes: readonly Change[]): Promise<Outcome> => {
      const kept = new Set(changes);
      states = walkThrough(keepOnly(this.#edits, (it) => kept.has(it)));
      tell(`watch mode, with ${states.length - 1} edits`);
      const isUsable = (first: Outcome): boolean => isAsGood(first, reference);
      outcomes = await driver.watch!(states, { order: 'descending' }, isUsable);
      return outcomes[0]!;
    };
    const [all = []] = walkThrough(this.#edits);
    if (!(await buildable(all, reference, run, 'give up'))) return false;
    this.editCount = states.length - 1;

    const doubt = (index: number, expected: Outcome): unknown => {
      const step = { number: index, from: states[index - 1]!, to: states[index]! };
      const pair = { expected, actual: outcomes[index] ?? outcomes.at(-1)! };
      return this.watchDoubts.push([watchTrial(driver, step, states.slice(0, index - 1)), pair]);
    };
    const differsAt = (index: number, expected: Outcome): Promise<boolean> =>
      differs({ expected, actual: outcomes[index] ?? outcomes.at(-1)! }, 'watch');
    const [original, last] = [states.findIndex((it) => it.length === 0), states.length - 1];

    this.hasRepeated = !(await differsAt(original, reference));
    if (!this.hasRepeated) {
      // A configuration may give a watcher other output by design.
      tell('a clean build in watch mode');
      const expected = await driver.clean([], 'watch');
      if (await differsAt(original, expected)) doubt(original, expected);
    }
    if (await differsAt(last, outcomes[0]!)) doubt(last, outcomes[0]!);
    const [changes, outcome] = [states[original + 1]!, outcomes[original + 1]];
    this.#halfway = outcome && { changes, outcome };
    return true;
  }

  /** Whether a warm build after edits differs from a clean build, or could not be made. */
  async doubtsRestarts(): Promise<boolean> {
    const { driver, willWatch, differs, tell } = this.screening;
    if (this.#restarts.includes(undefined)) return true;
    // What an earlier restart has left stale is still stale in the last.
    for (const { changes, outcome } of this.#restarts.slice(willWatch ? 0 : -1) as Built[]) {
      const halfway = this.#halfway;
      const isWatched = halfway && haveSameChanges(halfway.changes, changes);
      if (
        isWatched &&
        !(await differs({ expected: halfway.outcome, actual: outcome }, 'warm-cache'))
      )
        continue;
      tell('a clean build after edits');
      const expected = await driver.clean(changes, 'run');
      if (await differs({ expected, actual: outcome }, 'warm-cache')) return true;
      // Then it is the watcher that was wrong.
      if (isWatched && this.hasRepeated && this.watchDoubts.length === 0) {
        const pair = { expected, actual: halfway.outcome };
        const trial = watchTrial(driver, { number: 1, from: [], to: changes });
        if (await differs(pair, 'watch')) this.watchDoubts.push([trial, pair]);
      }
    }
    return false;
  }
}

/** The edits that a warm build and the watcher both get. They leave the importers in the cache. */
function halfwayOf({ leaves, stylesheets, watched, unwatched, deletions }: Edits): State {
  return [...leaves, ...stylesheets, ...watched, ...unwatched, ...deletions];
}

/**
 * The states of the watcher. A build may mend what an earlier one has left stale, so each way ends
 * with the changes that cause the least building.
 */
function walkThrough(edits: Edits): State[] {
  const { leaves, watched, unwatched, deletions, importers, additions } = edits;
  const data = [...watched, ...unwatched, ...deletions];
  const halfway = halfwayOf(edits);
  const dropped = [...halfway, ...importers, ...edits.droppedLeaves, ...edits.droppedStylesheets];
  const all = [...dropped, ...additions];
  const states = [all, [...leaves, ...data], data, unwatched, [], halfway, dropped, all];
  return states.filter((it, index) => it.length !== states[index - 1]?.length);
}

function haveSameChanges(a: State, b: State): boolean {
  return a.length === b.length && a.every((it, index) => it === b[index]);
}
