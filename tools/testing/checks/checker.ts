import { statesOf } from '../edits/changes';
import type { Outcome } from '../session/outcome';
import type { Check, Edit, Note } from '../types';
import { agreeTrial } from './agree';
import { compare, type Pair } from './differences';
import { Findings } from './findings';
import { Investigator, type Brief, type Finding } from './investigate';
import { notesOn } from './notes';
import { editsFor } from './own-edits';
import type { Driver } from './driver';
import { Schedule, type Script } from './schedule';
import { significant } from './significance';
import { nameByAbsence } from './causes';
import { clockTickedSince, compareAfterHistory, repeatTrial } from './trials';
import { warmTrial, type Trial } from './trials';

/** What is to be checked. */
export interface Request extends Brief {
  readonly skip: ReadonlySet<Check>;
  readonly edits?: readonly Edit[];
  /** Whether its users may have a persistent cache, whatever this configuration has. */
  readonly assumesDiskCache?: boolean;
}

/** A first build that has errors, or no result. */
export interface Failure {
  readonly outcome: Outcome;
  readonly how: 'run' | 'watch';
  /** The plugin without which it succeeds. */
  readonly plugin?: string;
}

/** The checks on one bundler. */
export class Checker {
  failure: Failure | undefined;
  /** How many edits the watcher was given, or else how many were made between builds. */
  editCount = 0;
  /** One of each kind. */
  readonly notes = new Map<string, Omit<Note, 'bundler'>>();
  readonly #findings = new Findings();
  #reference!: Outcome;
  #builtAt = 0;
  /** Whether the reference has filled a persistent cache. */
  #isCold = false;
  #investigator: Investigator | undefined;
  #secondBuild: Promise<void> | undefined;
  /** What differs even between clean builds, and would fail every other check for that reason. */
  readonly #unrepeatable = new Set<string>();

  constructor(
    readonly driver: Driver,
    private readonly request: Request,
  ) {}

  /** The faults that are confirmed so far. */
  get findings(): Finding[] {
    const underWay = this.#investigator?.underWay;
    return [...this.#findings.all, ...(underWay ? [underWay] : [])];
  }

  async run(): Promise<void> {
    const { driver, request } = this;
    const reference = await this.#buildFirst();
    if (this.#fails(reference, 'run')) return;
    this.#reference = reference;
    this.#investigator = new Investigator(driver, reference, request);
    const willWatch = this.#wants('watch');
    const willRestart = this.#wants('warm-cache') && (this.#isCold || !(await driver.cold([])).end);
    const hasRepeated =
      (willWatch || willRestart) && (await this.#checkEdits(willWatch, willRestart));
    if (!this.failure && !hasRepeated && this.#wants('repeatable')) await this.#checkRepeatable();
  }

  /** Looks for the plugin without which a failed build succeeds. */
  async explainFailure(): Promise<void> {
    if (!this.failure || this.failure.outcome.end === 'stuck') return;
    const { outcome, how } = this.failure;
    for (const plugin of outcome.plugins) {
      this.request.tell(`building without ${plugin.name ?? plugin.place}`);
      const without = await this.driver.clean([], how, { without: [plugin.id] });
      if (without.errors.length > 0) continue;
      this.failure = { outcome, how, plugin: nameByAbsence(plugin, outcome, without) };
      return;
    }
  }

  async compareWith(first: Checker): Promise<void> {
    if (!this.#reference || !first.#reference) return;
    for (const key of first.#unrepeatable) this.#unrepeatable.add(key);
    const pair = { expected: first.#reference, actual: this.#reference };
    await this.#judge(agreeTrial(first.driver, this.driver), pair);
  }

  #wants(check: Check): boolean {
    return !this.request.skip.has(check);
  }

  /** It is observed and fills the cache, unless the project builds only without those. */
  async #buildFirst(): Promise<Outcome> {
    const { driver } = this;
    const plain = { order: 'ascending', listsInputs: true } as const;
    const observed = { ...plain, isObserved: true };
    this.request.tell('a clean build');
    const fillsCache = this.#wants('warm-cache');
    let outcome = await (fillsCache
      ? driver.cold([], observed)
      : driver.clean([], 'run', observed));
    this.#isCold = fillsCache && outcome.errors.length === 0;
    if (outcome.errors.length > 0 && outcome.end !== 'stuck')
      outcome = await driver.clean([], 'run', plain);
    this.#builtAt = Date.now();
    return outcome;
  }

  async #writeScript(willRestart: boolean): Promise<Script> {
    const { driver, request } = this;
    if (request.edits) return statesOf(request.edits, driver.project.names);
    const inputs = this.#reference.inputs!;
    const hasCache = request.assumesDiskCache || inputs.hasDiskCache;
    return editsFor(driver, inputs, willRestart && hasCache);
  }

  /** Gives true if that has shown the build to be repeatable. */
  async #checkEdits(watch: boolean, restarts: boolean): Promise<boolean> {
    const { driver, request } = this;
    const parts = {
      driver,
      reference: this.#reference,
      differs: (pair: Pair, check: Check) => this.#differs(pair, check),
      judge: (trial: Trial, pair: Pair) => this.#judge(trial, pair),
      failsToWatch: (first: Outcome) => this.#fails(first, 'watch'),
      tell: request.tell,
    };
    const schedule = new Schedule(parts, await this.#writeScript(restarts), { watch, restarts });
    const warm = restarts ? await this.#checkWarm(schedule) : undefined;
    if (watch) await clockTickedSince(this.#builtAt);
    await schedule.checkEdits();
    this.editCount = schedule.editCount;
    // The watcher's return to the original files stands in for a second clean build. That does not
    // hold if loaders run on a warm cache, since their output may depend on the order of the modules.
    return schedule.hasRepeated && warm?.hasBuiltModules === false;
  }

  /** The warm builds after edits come before the verdict, since an investigation erases the cache. */
  async #checkWarm(schedule: Schedule): Promise<Outcome> {
    this.request.tell('a warm cache');
    const warm = await this.driver.warm([], { order: 'descending' });
    await schedule.restartWithAllEdits();
    const pair = { expected: this.#reference, actual: warm };
    await this.#differs(pair, 'warm-cache');
    await this.#judge(warmTrial(this.driver), pair);
    return warm;
  }

  /** Makes the second clean build only once. */
  #checkRepeatable(): Promise<void> {
    const { driver } = this;
    const check = async (): Promise<void> => {
      this.request.tell('a second clean build');
      await clockTickedSince(this.#builtAt);
      const variant = { order: 'descending' } as const;
      // One of the two has a persistent cache.
      const actual = await (this.#isCold
        ? driver.clean([], 'run', variant)
        : driver.cold([], variant));
      const pair = { expected: this.#reference, actual };
      if (this.#wants('repeatable')) await this.#judge(repeatTrial(driver), pair);
      for (const { key } of compare(pair)) this.#unrepeatable.add(key);
    };
    return (this.#secondBuild ??= check());
  }

  async #differs(pair: Pair, check: Check): Promise<boolean> {
    const standard = { reference: this.#reference, ignores: this.request.ignores };
    const differences = significant(compareAfterHistory(pair), check, standard);
    if (differences.length > 0) await this.#checkRepeatable();
    // A warm build after edits would only show again what is known already.
    const known = check === 'warm-cache' ? this.#findings.keys : [];
    return differences.some(({ key }) => !this.#unrepeatable.has(key) && !known.includes(key));
  }

  #fails(outcome: Outcome, how: Failure['how']): boolean {
    const { errors, end } = outcome;
    if (!end && (errors.length === 0 || !this.#wants('build'))) return false;
    this.failure = { outcome, how };
    return true;
  }

  async #judge(trial: Trial, pair: Pair): Promise<void> {
    const known = new Set([...this.#unrepeatable, ...this.#findings.keysKnownTo(trial)]);
    const found = await this.#investigator!.investigate(trial, pair, known);
    for (const finding of found) this.#findings.add(trial, finding);
    for (const [kind, note] of found.length > 0 ? [] : notesOn(trial, pair))
      if (!this.notes.has(kind)) this.notes.set(kind, note);
  }
}
