import type { Difference, Pair } from './differences';
import { wordsThatDiffer } from './excerpt';

/** Whether an asset that differs names one of these files. */
export function mentions({ expected, actual }: Difference, names: readonly string[]): boolean {
  return names.some((name) => expected?.bytes.includes(name) || actual?.bytes.includes(name));
}

/** Whether an asset lists chunks, and only their order differs. That order is the bundler's. */
export function isReorderedListing(difference: Difference, { expected }: Pair): boolean {
  const chunks = [...expected.files].flatMap(([name, file]) => (file.isOfChunk ? [name] : []));
  if (!difference.expected || difference.expected.isOfChunk || !mentions(difference, chunks))
    return false;
  const { lost, extra } = wordsThatDiffer(difference);
  return lost.length + extra.length === 0;
}
