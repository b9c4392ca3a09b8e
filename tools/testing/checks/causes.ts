import type { Outcome } from '../session/outcome';
import type { ListedPlugin } from '../session/plugins';
import { assetName, assetsOf, isOfChunk, type Difference, type Pair } from './differences';
import type { Trial } from './trials';

/** A plugin, and what a trial gave without it, or with it as a stateful one. */
export interface PluginTest {
  readonly plugin: ListedPlugin;
  /** As its user would know it. */
  readonly name: string;
  /** Whether the project does not build without it. */
  readonly isNeeded: boolean;
  /** Whether the trial has kept it, and given it the setting `stateful`. */
  readonly wasMadeStateful: boolean;
  /** The keys that still differ. */
  readonly differing: ReadonlySet<string>;
  /** The keys of the assets that are still emitted. */
  readonly emitted: ReadonlySet<string>;
}

/** Differences with one cause. */
export interface Group {
  readonly cause?: PluginTest;
  readonly differences: readonly Difference[];
}

export function isBroken({ expected }: Pair, reference: Outcome): boolean {
  return Boolean(expected.end) || expected.errors.length > reference.errors.length;
}

/**
 * A framework's plugins come first, since the user knows them and not the plugins that they add. The
 * others are tried from the last, since a project's own plugins follow those of its framework.
 */
export function likeliestFirst(plugins: readonly ListedPlugin[]): ListedPlugin[] {
  const reversed = [...plugins].reverse();
  return reversed.sort((a, b) => Number(!a.isOfFramework) - Number(!b.isOfFramework));
}

/**
 * Puts tests that were made stateful first, and otherwise follows the order of `plugins`. If two
 * tests explain the same differences, the report names the earlier one.
 */
export function inListedOrder(
  tests: readonly PluginTest[],
  plugins: readonly ListedPlugin[],
): PluginTest[] {
  return [...tests].sort(
    (a, b) =>
      Number(b.wasMadeStateful) - Number(a.wasMadeStateful) ||
      plugins.indexOf(a.plugin) - plugins.indexOf(b.plugin),
  );
}

export async function tryPlugin(
  plugin: ListedPlugin,
  how: 'without' | 'stateful',
  trial: Trial,
  pair: Pair,
): Promise<PluginTest> {
  const wasMadeStateful = how === 'stateful';
  const without = await trial.run(
    wasMadeStateful ? { stateful: plugin.id } : { without: [plugin.id] },
  );
  return {
    plugin,
    wasMadeStateful,
    name: nameByAbsence(plugin, pair.expected, without.expected),
    isNeeded: isBroken(without, pair.expected),
    differing: new Set(trial.compare(without).map(({ key }) => key)),
    emitted: new Set(assetsOf(without.expected).keys()),
  };
}

/** A plugin of no class has the name of the taps that go with it. */
export function nameByAbsence(plugin: ListedPlugin, whole: Outcome, without: Outcome): string {
  return plugin.name ?? whole.taps.find((tap) => !without.taps.includes(tap)) ?? plugin.place;
}

/** Gives each difference to the plugin that explains the most. The last group may have none. */
export function groupByCause(open: readonly Difference[], tests: readonly PluginTest[]): Group[] {
  if (open.length === 0) return [];
  const [best] = tests
    .filter(({ isNeeded }) => !isNeeded)
    .map((cause) => {
      const differences = open.filter((it) => isExplainedBy(cause, it));
      // One that spoils an asset is a likelier cause than the one that emits it.
      const spoilt = differences.filter(({ key }) => cause.emitted.has(key));
      return {
        cause,
        differences,
        score: differences.length + spoilt.length / (open.length + 1),
      };
    })
    .sort((a, b) => b.score - a.score);
  if (!best?.score) return [{ differences: open }];
  const rest = open.filter((it) => !best.differences.includes(it));
  return [best, ...groupByCause(rest, tests)];
}

/** Whether a plugin is known to spoil all of these assets, so that no other need be tried. */
export function isCertain(cause: PluginTest, differences: readonly Difference[]): boolean {
  const isSpoilt = (it: Difference): boolean =>
    isExplainedBy(cause, it) && cause.emitted.has(it.key);
  return !cause.isNeeded && differences.every(isSpoilt);
}

function isExplainedBy({ differing, emitted }: PluginTest, difference: Difference): boolean {
  // The plugin that extracts a stylesheet only carries what loaders have made.
  const isCarried = isOfChunk(difference) && /\.css\b/.test(assetName(difference)!);
  return !differing.has(difference.key) && (!isCarried || emitted.has(difference.key));
}
