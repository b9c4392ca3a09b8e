import type { Outcome } from '../session/outcome';
import type { Check } from '../types';
import { assetName, isOfChunk, type Difference } from './differences';

/** From outside, only its name says that a file is the bundler's. */
const LIKE_A_CHUNK = /\.([cm]?js|css)(\.|$)/;

export interface Standard {
  /** The first clean build. */
  readonly reference: Outcome;
  ignores(asset: string): boolean;
}

/**
 * The differences that may be faults. Hashes alone count only where a file's name has changed, and
 * not in watch mode.
 */
export function significant(
  all: readonly Difference[],
  check: Check,
  { reference, ignores }: Standard,
): Difference[] {
  const namesCount = check !== 'watch' && all.every((it) => it.follows);
  return all.filter((difference) => {
    const { follows, expected, actual } = difference;
    if ([expected, actual].some((it) => it && ignores(it.name))) return false;
    if (!follows) return true;
    return (
      namesCount && isRenamed(difference) && !isHarmlesslyRenamed(difference, check, reference)
    );
  });
}

export function isRenamed({ expected, actual, follows }: Difference): boolean {
  return follows && expected?.name !== actual?.name;
}

/**
 * A bundler may give the same chunk another hash, as Vue CLI 5 does at random. That only costs a
 * download. It does harm if other code has had that name before, since browsers then keep that code.
 */
function isHarmlesslyRenamed(difference: Difference, check: Check, reference: Outcome): boolean {
  if (!isOfChunk(difference) && !LIKE_A_CHUNK.test(assetName(difference)!)) return false;
  const { actual } = difference;
  const earlier = check === 'warm-cache' && actual && reference.files.get(actual.name);
  return !earlier || earlier.bytes.equals(actual.bytes);
}
