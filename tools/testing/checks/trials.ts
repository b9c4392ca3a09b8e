import { setTimeout } from 'node:timers/promises';
import { changesOf, listOf, type State, type Step } from '../edits/changes';
import type { Check } from '../types';
import { assetName, compare, type Difference, type Pair } from './differences';
import type { Labels } from './excerpt';
import { isReorderedListing } from './listings';
import type { Driver, Variant } from './driver';

/** So that a timestamp in seconds differs between two builds. */
const CLOCK_TICK_MS = 1050;

/** One way to get two builds that should be equal. It can be run again, and varied. */
export interface Trial {
  readonly check: Check;
  readonly labels: Labels;
  /** The last edit, if there is one. */
  readonly step?: Step;
  run(variant: Variant): Promise<Pair>;
  compare(pair: Pair): Difference[];
  /** The same trial with no edit but this. */
  withOnly?(step: Step): Trial;
}

export function clockTickedSince(time: number): Promise<void> {
  return setTimeout(Math.max(0, time + CLOCK_TICK_MS - Date.now()));
}

export function repeatTrial(driver: Driver): Trial {
  return {
    check: 'repeatable',
    labels: ['one clean build', 'another'],
    compare,
    async run(variant) {
      const expected = await driver.clean([], 'run', { ...variant, order: 'ascending' });
      await clockTickedSince(Date.now());
      return { expected, actual: await driver.cold([], { ...variant, order: 'descending' }) };
    },
  };
}

export function warmTrial(driver: Driver, step?: Step): Trial {
  const to = step?.to ?? [];
  return {
    check: 'warm-cache',
    labels: [
      'a clean build',
      step ? `a warm cache after edits (${filesOf(step)})` : 'a warm cache',
    ],
    step,
    compare: compareAfterHistory,
    withOnly: (other) => warmTrial(driver, other),
    async run(variant) {
      const cold = await driver.cold([], variant);
      const actual = await driver.warm(to, variant);
      return { expected: step ? await driver.clean(to, 'run', variant) : cold, actual };
    },
  };
}

/** `earlier` are the states that the watcher goes through before the step. */
export function watchTrial(driver: Driver, step: Step, earlier: readonly State[] = []): Trial {
  return {
    check: 'watch',
    labels: ['a clean build', `watch mode after edit ${step.number} (${filesOf(step)})`],
    step,
    compare: compareAfterHistory,
    withOnly: (other) => watchTrial(driver, other),
    async run(variant) {
      const actual = (await driver.watch!([...earlier, step.from, step.to], variant)).at(-1)!;
      return { expected: await driver.clean(step.to, 'watch', variant), actual };
    },
  };
}

/** rspack 2.3 lists its chunks in another order after a rebuild. In a page, the order matters. */
export function compareAfterHistory(pair: Pair): Difference[] {
  const isPage = (difference: Difference): boolean => /\.html?$/.test(assetName(difference) ?? '');
  return compare(pair).filter((it) => isPage(it) || !isReorderedListing(it, pair));
}

function filesOf(step: Step): string {
  return listOf([...new Set(changesOf(step).map(({ file }) => file))]);
}
