import { isUtf8 } from 'node:buffer';
import type { Outcome } from '../session/outcome';
import { assetName, assetsOf, compareAssets } from './differences';
import type { Asset, Difference, Pair } from './differences';
import { isReorderedListing, mentions } from './listings';
import type { Driver } from './driver';
import type { Trial } from './trials';

/** Two bundlers, which should emit the same apart from what each makes or names by itself. */
export function agreeTrial(first: Driver, second: Driver): Trial {
  return {
    check: 'bundlers-agree',
    labels: [first.name, second.name],
    compare: compareBundlers,
    run: async (variant) => ({
      expected: await first.clean([], 'run', { ...variant, order: 'ascending' }),
      actual: await second.clean([], 'run', { ...variant, order: 'ascending' }),
    }),
  };
}

function compareBundlers(pair: Pair): Difference[] {
  const all = [...pair.expected.files, ...pair.actual.files];
  const chunks = all.flatMap(([name, file]) => (file.isOfChunk ? [name] : []));
  const unnamed = all.flatMap(([name, file]) => (file.isUnnamed ? [name] : []));

  return compareAssets(bySource(pair.expected), bySource(pair.actual)).filter((difference) => {
    const sides = [difference.expected, difference.actual];
    const isOfChunk = chunks.some((chunk) => `${assetName(difference)}.`.startsWith(`${chunk}.`));
    if (difference.follows || isOfChunk || mentions(difference, unnamed)) return false;
    // A bundler decides whether a module's file is needed.
    if (sides.includes(undefined)) return !sides.some((it) => it?.source);
    return !isReorderedListing(difference, pair);
  });
}

/** The assets, where each name that the bundler chose is replaced by that of its source. */
function bySource(outcome: Outcome): Map<string, Asset[]> {
  const sources = [...outcome.files].flatMap(([name, { source }]) =>
    source ? [[name, source]] : [],
  );
  const rename = (bytes: Buffer): Buffer =>
    Buffer.from(
      sources.reduce((text, [name, to]) => text.replaceAll(name!, () => to!), String(bytes)),
    );
  const files = [...outcome.files].map(([name, file]) => {
    const bytes = isUtf8(file.bytes) && !file.source ? rename(file.bytes) : file.bytes;
    return [name, { ...file, bytes }] as const;
  });
  return assetsOf({ ...outcome, files: new Map(files) }, (name, { source }) =>
    name.includes('[hash]') && source ? `${source} ${/\.\w*$/.exec(name)}` : name,
  );
}
