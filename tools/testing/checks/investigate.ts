import { isDeepStrictEqual } from 'node:util';
import type { Outcome } from '../session/outcome';
import type { ListedPlugin } from '../session/plugins';
import type { Check } from '../types';
import { assetName, compare, isOfChunk, type Difference, type Pair } from './differences';
import type { Driver } from './driver';
import { significant } from './significance';
import { shrink, type Evidence } from './shrink';
import {
  groupByCause,
  inListedOrder,
  isBroken,
  isCertain,
  likeliestFirst,
  tryPlugin,
  type PluginTest,
} from './causes';
import type { Trial } from './trials';

/** One fault. */
export interface Finding extends Evidence {
  readonly cause?: PluginTest;
  /** The other differences that it causes. */
  readonly others: Difference[];
  readonly alsoFails: Check[];
}

/** What the user has asked of the checks. */
export interface Brief {
  ignores(asset: string): boolean;
  /** Is told what is being done. */
  tell(doing: string): void;
  /** Is called as soon as a fault is confirmed, before the search for its plugin. */
  onConfirmed?(): void;
}

/** Finds out whether differences on one bundler are faults, and whose. */
export class Investigator {
  /** The fault that is confirmed, while its plugin and its smallest edit are being looked for. */
  underWay: Finding | undefined;
  #followers: Promise<Set<string>> | undefined;
  /** Checks in which the bundler's own chunks are known to vary without any plugin. */
  readonly #varying = new Set<Check>();

  constructor(
    private readonly driver: Driver,
    /** The first clean build. */
    private readonly reference: Outcome,
    private readonly brief: Brief,
  ) {}

  /** `known` are keys that need no explaining. */
  async investigate(given: Trial, first: Pair, known: ReadonlySet<string>): Promise<Finding[]> {
    const all = await this.#differences(given, first);
    const standard = { reference: this.reference, ignores: this.brief.ignores };
    const suspicious = significant(all, given.check, standard).filter((it) => !known.has(it.key));
    if (suspicious.length === 0) return [];
    const unconfirmed = { trial: given, pair: first, difference: suspicious[0]! };
    const asSeen = [{ ...unconfirmed, others: suspicious.slice(1), alsoFails: [] }];
    if (first.actual.end === 'stuck') return asSeen;

    this.brief.tell(`confirming a difference in ${assetName(suspicious[0]!) ?? 'the messages'}`);
    const confirmed = await this.#confirm(given, first, suspicious);
    // Two clean builds that differed once are not repeatable.
    if (!confirmed) return given.check === 'repeatable' ? asSeen : [];
    const { trial, pair, differences } = confirmed;
    const followers = all.filter((it) => it.follows && !suspicious.includes(it));

    const optional = pair.expected.plugins.filter((it) => !this.#shapesChunks(it));
    const isAllChunks = differences.every((it) => mayBeBundlers(it, pair));
    if (isAllChunks && (await this.#variesWithout(optional, trial, pair))) return [];
    const [difference, ...others] = differences;
    this.underWay = { trial, pair, difference: difference!, others, alsoFails: [] };
    this.brief.onConfirmed?.();
    const tests = await this.#testPlugins(optional, confirmed);

    const findings: Finding[] = [];
    for (const { cause, differences: caused } of groupByCause(differences, tests)) {
      const left = cause ? caused : await this.#notBundlers(caused, tests, trial, pair);
      if (left.length === 0) continue;
      this.brief.tell('looking for the edit that shows it');
      const evidence = await shrink(
        { trial, pair, difference: left[0]! },
        this.driver.project.original,
      );
      const others = [...left.slice(1), ...followers.splice(0)];
      findings.push({ ...evidence, cause, others, alsoFails: [] });
    }
    if (findings.length === 0) this.brief.tell('the bundler alone causes that difference');
    this.underWay = undefined;
    return findings;
  }

  /** A project seldom builds without a wrapped plugin, so that is tried with `stateful` first. */
  async #testPlugins(
    plugins: readonly ListedPlugin[],
    { trial, pair, differences }: { trial: Trial; pair: Pair; differences: Difference[] },
  ): Promise<PluginTest[]> {
    const mayBeState = trial.check === 'warm-cache' || trial.check === 'watch';
    const wrapped = plugins.filter(({ canBeStateful }) => mayBeState && canBeStateful);
    const tests: PluginTest[] = [];
    for (const [how, list] of [
      ['stateful', wrapped],
      ['without', plugins],
    ] as const) {
      for (const plugin of likeliestFirst(list)) {
        const name = plugin.name ?? plugin.place;
        this.brief.tell(
          how === 'without' ? `building without ${name}` : `building with ${name} as stateful`,
        );
        const cause = await tryPlugin(plugin, how, trial, pair);
        tests.push(cause);
        if (isCertain(cause, differences)) return inListedOrder(tests, plugins);
      }
    }
    return inListedOrder(tests, plugins);
  }

  /** Marks those that follow the chunks, as an archive of them does. */
  async #differences(trial: Trial, pair: Pair): Promise<Difference[]> {
    const all = trial.compare(pair);
    const isAcross = trial.check === 'bundlers-agree';
    const mayFollow = (it: Difference): boolean => !it.messages && !it.follows && !isOfChunk(it);
    if (!(isAcross || all.some(isOfChunk)) || !all.some(mayFollow)) return all;
    this.#followers ??= this.driver
      .clean([], 'run', { order: 'ascending', marksChunks: true })
      .then((actual) => compare({ expected: this.reference, actual }))
      // One that only names the chunks has a fault of its own if more than those names differ.
      .then((found) =>
        found.filter(
          ({ expected, actual }) => !expected || !actual?.masked().equals(expected.masked()),
        ),
      )
      .then((found) => new Set(found.map(({ key }) => key)));
    const followers = await this.#followers;
    const follows = (it: Difference): boolean => mayFollow(it) && followers.has(it.key);
    if (isAcross) return all.filter((it) => !follows(it));
    return all.map((it) => (follows(it) ? { ...it, follows: true } : it));
  }

  /** Runs again: with the last edit alone if that shows it all, or else with every edit. */
  async #confirm(
    given: Trial,
    first: Pair,
    suspicious: readonly Difference[],
  ): Promise<{ trial: Trial; pair: Pair; differences: Difference[] } | undefined> {
    const hasHistory = given.check === 'watch' && given.step!.number > 1;
    for (const trial of hasHistory ? [given.withOnly!(given.step!), given] : [given]) {
      const pair = await trial.run({ listsInputs: true });
      const betweenClean = compare({ expected: first.expected, actual: pair.expected });
      const unsteady = trial.check === 'repeatable' ? [] : betweenClean.filter((it) => !it.follows);
      const keys = suspicious
        .map(({ key }) => key)
        .filter((key) => !unsteady.some((it) => it.key === key));
      const differences = trial.compare(pair).filter(({ key }) => keys.includes(key));
      const isEnough = trial === given || differences.length === keys.length;
      if (isEnough) return differences.length > 0 ? { trial, pair, differences } : undefined;
    }
    return undefined;
  }

  /** Of differences that no one plugin explains, those that the bundler alone does not either. */
  async #notBundlers(
    differences: readonly Difference[],
    tests: readonly PluginTest[],
    trial: Trial,
    pair: Pair,
  ): Promise<readonly Difference[]> {
    const rest = differences.filter((it) => !mayBeBundlers(it, pair));
    const removable = tests
      .filter((it) => !it.isNeeded && !it.wasMadeStateful)
      .map(({ plugin }) => plugin);
    if (rest.length === differences.length) return differences;
    return (await this.#variesWithout(removable, trial, pair)) ? rest : differences;
  }

  async #variesWithout(
    plugins: readonly ListedPlugin[],
    trial: Trial,
    pair: Pair,
  ): Promise<boolean> {
    if (trial.check === 'bundlers-agree') return false;
    if (this.#varying.has(trial.check)) return true;
    const bare =
      plugins.length > 0 ? await trial.run({ without: plugins.map(({ id }) => id) }) : pair;
    const varies =
      !isBroken(bare, pair.expected) && trial.compare(bare).some((it) => mayBeBundlers(it, pair));
    if (varies) this.#varying.add(trial.check);
    return varies;
  }

  #shapesChunks({ name = '' }: ListedPlugin): boolean {
    return this.driver.shapesChunks?.(name) ?? false;
  }
}

/** Whether a difference arose after the loaders, and before any plugin had the assets. */
function mayBeBundlers(difference: Difference, { expected, actual }: Pair): boolean {
  if (!expected.inputs || !actual.inputs || !isOfChunk(difference)) return false;
  if (expected.inputs.loaders.size === 0) return true;
  const isScript = /\.[cm]?js\b/.test(assetName(difference)!);
  const { loaded, rendered } = actual.inputs;
  // Not of modules that only one has: those that a loader imports are gone once it is cached.
  const isSame = ([id, digest]: [string, string]): boolean => (loaded.get(id) ?? digest) === digest;
  return (
    isScript &&
    [...expected.inputs.loaded].every(isSame) &&
    !isDeepStrictEqual(expected.inputs.rendered, rendered)
  );
}
