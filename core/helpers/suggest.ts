import { problem } from './errors';

/** Says which of the known names a misspelt one is nearest to. */
export function suggest(name: string, known: readonly string[]): string {
  const distance = (other: string): number => editDistance(name.toLowerCase(), other.toLowerCase());
  const [nearest] = known.toSorted((a, b) => distance(a) - distance(b));
  return nearest === undefined ? 'There are none.' : `Did you mean "${nearest}"?`;
}

/** Refuses an object with a key that is not known. `what` is, say, "rule option". */
export function refuseUnknownKeys(
  plugin: string,
  what: string,
  given: object,
  known: readonly string[],
): void {
  const unknown = Object.keys(given).find((key) => !known.includes(key));
  if (unknown === undefined) return;
  throw problem(plugin, `There is no ${what} "${unknown}". ${suggest(unknown, known)}`);
}

function editDistance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let i = 0; i < from.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < to.length; j++) {
      next.push(Math.min(next[j]! + 1, row[j + 1]! + 1, row[j]! + Number(from[i] !== to[j])));
    }
    row = next;
  }
  return row[to.length]!;
}
