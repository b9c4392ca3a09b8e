import type { Outcome } from '../session/outcome';
import type { Check, Edit } from '../types';
import { agreeTrial } from './agree';
import { compare, type Pair } from './differences';
import { wordsThatDiffer } from './excerpt';
import { planHistory, planRestart, type Checkpoint } from './history';
import { Investigator, type Brief, type Finding } from './investigate';
import type { Player } from './compiler-player';
import { nameByAbsence } from './suspects';
import { clockTickedSince, repeatTrial, warmTrial, watchTrial, type Trial } from './trials';

/** What is to be checked. */
export interface Request extends Brief {
  readonly skip: ReadonlySet<Check>;
  readonly edits?: readonly Edit[];
}

/** A first build that has errors, or no result. */
export interface Failure {
  readonly outcome: Outcome;
  readonly driver: 'run' | 'watch';
  /** The plugin without which it succeeds. */
  readonly plugin?: string;
}

/** The checks on one bundler. */
export class Checker {
  failure: Failure | undefined;
  /** How many edits the watcher was given. */
  editCount = 0;
  readonly findings: Finding[] = [];
  #reference!: Outcome;
  #investigator!: Investigator;
  /** What differs even between clean builds, and would fail every other check for that reason. */
  readonly #unrepeatable = new Set<string>();

  constructor(
    readonly player: Player,
    private readonly request: Request,
  ) {}

  async run(): Promise<void> {
    const { player, request } = this;
    const wants = (check: Check): boolean => !request.skip.has(check);
    request.tell('a clean build');
    const reference = await player.clean([], 'run', { order: 'ascending', surveys: true });
    const builtAt = Date.now();
    if (this.#fails(reference, 'run')) return;
    this.#reference = reference;
    this.#investigator = new Investigator(player, reference, request);
    if (!(['repeatable', 'warm-cache', 'watch'] as const).some(wants)) return;

    const history = wants('watch') ? await this.#planHistory() : [];
    const watched = wants('watch') ? await this.#watch(history) : [];
    if (watched[0] && this.#fails(watched[0], 'watch')) return;
    request.tell('a clean build after edits');
    const restart =
      wants('warm-cache') && (await planRestart(player, reference, request.edits, history));

    request.tell('a second clean build');
    await clockTickedSince(builtAt);
    const cold = await player.cold([], { order: 'descending' });
    const trials: [Trial, Pair][] = [];
    if (wants('warm-cache') && !cold.end) {
      request.tell('a warm cache');
      trials.push([warmTrial(player), { expected: cold, actual: await player.warm([]) }]);
    }
    for (const [index, { step, expected = watched[0]! }] of history.entries()) {
      const earlier = history.slice(0, index).map((it) => it.step.from);
      const actual = watched[index + 1];
      if (actual) trials.push([watchTrial(player, step, earlier), { expected, actual }]);
    }
    if (restart && !cold.end) {
      request.tell('a warm cache after edits');
      const { step, expected } = restart;
      trials.push([warmTrial(player, step), { expected, actual: await player.warm(step.to) }]);
    }

    const cleanBuilds = { expected: reference, actual: cold };
    if (wants('repeatable')) await this.#judge(repeatTrial(player), cleanBuilds);
    for (const { key } of compare(cleanBuilds)) this.#unrepeatable.add(key);
    for (const [trial, pair] of trials) await this.#judge(trial, pair);
  }

  /** Looks for the plugin without which a failed build succeeds. */
  async explainFailure(): Promise<void> {
    if (!this.failure || this.failure.outcome.end === 'stuck') return;
    const { outcome, driver } = this.failure;
    for (const plugin of outcome.plugins) {
      this.request.tell(`building without ${plugin.name ?? plugin.place}`);
      const without = await this.player.clean([], driver, { without: [plugin.id] });
      if (without.errors.length > 0) continue;
      this.failure = { outcome, driver, plugin: nameByAbsence(plugin, outcome, without) };
      return;
    }
  }

  async compareWith(first: Checker): Promise<void> {
    if (!this.#reference || !first.#reference) return;
    for (const key of first.#unrepeatable) this.#unrepeatable.add(key);
    const pair = { expected: first.#reference, actual: this.#reference };
    await this.#judge(agreeTrial(first.player, this.player), pair);
  }

  #planHistory(): Promise<Checkpoint[]> {
    this.request.tell('clean builds of each edit');
    return planHistory(this.player, this.#reference, this.request.edits);
  }

  #watch(history: readonly Checkpoint[]): Promise<Outcome[]> {
    this.editCount = history.length;
    this.request.tell(`watch mode, with ${history.length} edits`);
    return this.player.watch([[], ...history.map(({ step }) => step.to)]);
  }

  #fails(outcome: Outcome, driver: Failure['driver']): boolean {
    const { errors, end } = outcome;
    if (!end && (errors.length === 0 || this.request.skip.has('build'))) return false;
    this.failure = { outcome, driver };
    return true;
  }

  async #judge(trial: Trial, pair: Pair): Promise<void> {
    // A warm cache after edits shows again what either of them shows alone.
    const isMixed = trial.check === 'warm-cache' && trial.step !== undefined;
    const related = this.findings.filter(
      (it) => isMixed || [it.trial.check, ...it.alsoFails].includes(trial.check),
    );
    const known = new Set([...this.#unrepeatable, ...related.flatMap(keysOf)]);
    for (const finding of await this.#investigator.investigate(trial, pair, known)) {
      const hasSameCause = (it: Finding): boolean =>
        it.suspect?.plugin.id === finding.suspect?.plugin.id;
      const same = related.find(hasSameCause);
      const twin = this.findings.find((it) => hasSameCause(it) && loseTheSame(it, finding));
      if (!same && !twin) related.push(this.findings[this.findings.push(finding) - 1]!);
      (same ?? twin)?.others.push(finding.difference, ...finding.others);
      if (!same) twin?.alsoFails.push(trial.check);
    }
  }
}

function keysOf({ difference, others }: Finding): string[] {
  return [difference, ...others].map(({ key }) => key);
}

/** What is lost with a cached module is lost in a warm build and in a watcher's alike. */
function loseTheSame(warm: Finding, watch: Finding): boolean {
  if (warm.trial.check !== 'warm-cache' || watch.trial.check !== 'watch') return false;
  const onlyLoses = ({ difference }: Finding): boolean =>
    wordsThatDiffer(difference).extra.length === 0;
  return keysOf(warm).includes(watch.difference.key) && onlyLoses(warm) && onlyLoses(watch);
}
