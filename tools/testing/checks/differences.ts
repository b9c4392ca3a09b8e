import { isUtf8 } from 'node:buffer';
import type { Outcome, OutputFile } from '../session/outcome';
import { differOnlyInShortNames, Hashes, HOT_UPDATE } from './hashes';

/** An output file, with its name. */
export interface Asset extends OutputFile {
  readonly name: string;
  /** Its bytes, without the hashes of its build. */
  masked(): Buffer;
}

/** A way in which a build differs from the one it should equal. */
export interface Difference {
  /** The same for an asset whatever hash its name has. */
  readonly key: string;
  /** Set if it is these that differ, and no asset. */
  readonly messages?: 'errors' | 'warnings';
  readonly expected?: Asset;
  readonly actual?: Asset;
  /** Whether it would differ only because another asset does. */
  readonly follows: boolean;
}

/** Two builds that should be equal. */
export interface Pair {
  readonly expected: Outcome;
  readonly actual: Outcome;
}

/** A build's assets by key. `keyOf` gets a name without its hashes. */
export function assetsOf(
  outcome: Outcome,
  keyOf = (name: string, { source = '' }: OutputFile): string =>
    name.includes('[hash]') ? `${name} ${source}` : name,
): Map<string, Asset[]> {
  const hashes = new Hashes(outcome);
  const assets = new Map<string, Asset[]>();
  for (const [name, file] of outcome.files) {
    if (HOT_UPDATE.test(name)) continue;
    const key = keyOf(hashes.mask(name), file);
    const asset = { ...file, name, masked: () => hashes.maskContent(file.bytes) };
    assets.set(key, [...(assets.get(key) ?? []), asset]);
  }
  return assets;
}

export function compare({ expected, actual }: Pair): Difference[] {
  // By count, since their text can hold stack traces.
  const counts = (messages: 'errors' | 'warnings'): Difference[] =>
    messagesOf(expected, messages).length === messagesOf(actual, messages).length
      ? []
      : [{ key: `<${messages}>`, messages, follows: false }];
  if (actual.end && !expected.end) return [{ key: '<errors>', messages: 'errors', follows: false }];
  // What a failed build emits is for the bundler to say.
  if (expected.errors.length + actual.errors.length > 0) return counts('errors');
  return [...compareAssets(assetsOf(expected), assetsOf(actual)), ...counts('warnings')];
}

/** The messages that must be the same in both builds. The bundler itself keeps those of loaders. */
export function messagesOf(outcome: Outcome, kind: 'errors' | 'warnings'): string[] {
  return outcome[kind].filter((it) => kind === 'errors' || !isFromLoader(it));
}

export function isFromLoader(warning: string): boolean {
  return /\bModule ?Warning\b/.test(warning);
}

export function compareAssets(a: Map<string, Asset[]>, b: Map<string, Asset[]>): Difference[] {
  const found = [...new Set([...a.keys(), ...b.keys()])].flatMap((key) => {
    const differences = pairUp(a.get(key) ?? [], b.get(key) ?? []).map(([expected, actual]) => {
      const follows = !!expected && !!actual && haveSameCode(expected, actual);
      return { key, expected, actual, follows };
    });
    return differences.find((it) => !it.follows) ?? differences[0] ?? [];
  });
  // A source map or a compressed copy is named after its file.
  const names = new Set(found.map(assetName));
  const isCopy = (name = ''): boolean =>
    [...name.matchAll(/\./g)].some(({ index }) => names.has(name.slice(0, index)));
  // Text first, which can be shown.
  const rank = ({ expected, actual }: Difference): number =>
    Number(!isUtf8((expected ?? actual)!.bytes));
  return found
    .map((it) => ({ ...it, follows: it.follows || isCopy(assetName(it)) }))
    .sort((a, b) => rank(a) - rank(b));
}

function haveSameCode(expected: Asset, actual: Asset): boolean {
  const [a, b] = [expected.masked(), actual.masked()];
  return a.equals(b) || (/\.[cm]?js$/.test(expected.name) && differOnlyInShortNames(a, b));
}

export function assetName({ expected, actual }: Difference): string | undefined {
  return (expected ?? actual)?.name;
}

export function isOfChunk({ expected, actual }: Difference): boolean {
  return Boolean(expected?.isOfChunk || actual?.isOfChunk);
}

/** The assets of one key that have no equal, each with the one that is most like it. */
function pairUp(a: readonly Asset[], b: readonly Asset[]): (Asset | undefined)[][] {
  const lacking = (from: readonly Asset[], other: readonly Asset[]): Asset[] =>
    from.filter(
      (it) => !other.some(({ name, bytes }) => name === it.name && bytes.equals(it.bytes)),
    );
  const [expected, actual] = [lacking(a, b), lacking(b, a)];
  const take = (isTwin: (it: Asset) => boolean): Asset | undefined => {
    const index = actual.findIndex(isTwin);
    return index < 0 ? undefined : actual.splice(index, 1)[0];
  };
  const twins = expected.map((it) => take((other) => other.masked().equals(it.masked())));
  const pairs = expected.map((it, index) => [it, twins[index] ?? take(() => true)]);
  // The files of an earlier build stay on the disk.
  return [...pairs, ...actual.map((it) => [undefined, it])].filter(
    ([one, other]) => (one && other) || !(one ?? other)!.isLeftOver,
  );
}
