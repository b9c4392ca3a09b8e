import { changesOf, partOf, type Change } from '../edits/changes';
import type { Difference, Pair } from './differences';
import { wordsIn, wordsThatDiffer } from './excerpt';
import type { Trial } from './trials';

const MOST_RUNS = 12;

/** A difference, and the builds in which it showed. */
export interface Evidence {
  readonly trial: Trial;
  readonly pair: Pair;
  readonly difference: Difference;
}

/** Looks for the fewest changes after which the same asset differs. */
export async function shrink(
  found: Evidence,
  read: (file: string) => Buffer | null,
): Promise<Evidence> {
  let runs = 0;
  const tryPart = async (changes: Change[]): Promise<Evidence | undefined> => {
    if (runs++ >= MOST_RUNS) return undefined;
    const trial = found.trial.withOnly!(partOf(found.trial.step!, changes));
    const pair = await trial.run({});
    const difference = trial.compare(pair).find(({ key }) => key === found.difference.key);
    return difference && { trial, pair, difference };
  };

  let best = found;
  let changes = found.trial.step ? likeliestFirst(changesOf(found.trial.step), found, read) : [];
  while (changes.length > 1) {
    const half = Math.ceil(changes.length / 2);
    const parts = [changes.slice(0, half), changes.slice(half)];
    if (runs === 0 && half > 1) parts.unshift(changes.slice(0, 1));
    changes = [];
    for (const part of parts) {
      const smaller = await tryPart(part);
      if (!smaller) continue;
      [best, changes] = [smaller, part];
      break;
    }
  }
  return best;
}

/** By the words that a file shares with the difference. A rare word counts for more. */
function likeliestFirst(
  changes: Change[],
  { difference }: Evidence,
  read: (file: string) => Buffer | null,
): Change[] {
  const differing = new Set(Object.values(wordsThatDiffer(difference)).flat());
  const counts = new Map<string, number>();
  const shared = changes.map(({ subject }) => {
    const words = [...new Set(wordsIn(read(subject)))].filter((word) => differing.has(word));
    for (const word of words) counts.set(word, (counts.get(word) ?? 0) + 1);
    return words;
  });
  const scores = shared.map((words) => Math.max(0, ...words.map((word) => 1 / counts.get(word)!)));
  const order = [...changes.keys()].sort((a, b) => scores[b]! - scores[a]!);
  return order.map((index) => changes[index]!);
}
