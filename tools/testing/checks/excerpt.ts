import { isUtf8 } from 'node:buffer';
import { messagesOf, type Difference, type Pair } from './differences';

const SHOWN_LINES = 3;
const SHOWN_WIDTH = 100;

/** What the expected and the actual build are called. */
export type Labels = readonly [string, string];

/** How two builds differ, in a few lines. */
export function excerptOf(difference: Difference, pair: Pair, labels: Labels): string {
  const { messages, expected, actual } = difference;
  if (messages) return excerptOfMessages(messages, pair, labels);
  if (!expected || !actual) return `It is only in ${labels[expected ? 0 : 1]}.`;
  if (expected.bytes.equals(actual.bytes)) {
    return `In ${labels[1]} the same bytes are named "${actual.name}".`;
  }
  const [a, b] = [expected.masked(), actual.masked()];
  return a.equals(b) ? excerpt(expected.bytes, actual.bytes, labels) : excerpt(a, b, labels);
}

/** The words that the actual asset lacks, and those that it has in excess. */
export function wordsThatDiffer({
  expected,
  actual,
}: Difference): Record<'lost' | 'extra', string[]> {
  const counts = new Map<string, number>();
  for (const [index, asset] of [expected, actual].entries()) {
    for (const word of wordsIn(asset?.masked())) {
      counts.set(word, (counts.get(word) ?? 0) + (index === 0 ? -1 : 1));
    }
  }
  const having = (sign: number): string[] =>
    [...counts].flatMap(([word, count]) => (count * sign > 0 ? [word] : []));
  return { lost: having(-1), extra: having(1) };
}

export function wordsIn(bytes: Buffer | null | undefined): string[] {
  return bytes?.toString().match(/[\p{L}\d_-]+/gu) ?? [];
}

/** A message of the longer list, which the other list lacks if there is such a message. */
export function exampleOfExcess(a: readonly string[], b: readonly string[]): string {
  const [more, fewer] = a.length > b.length ? [a, b] : [b, a];
  return more.find((message) => !fewer.includes(message)) ?? more[0]!;
}

function excerptOfMessages(kind: 'errors' | 'warnings', pair: Pair, labels: Labels): string {
  if (pair.actual.end) return `There is no result in ${labels[1]}:\n${pair.actual.errors[0]}`;
  const [a, b] = [messagesOf(pair.expected, kind), messagesOf(pair.actual, kind)];
  const counts = `${a.length} in ${labels[0]}, ${b.length} in ${labels[1]}`;
  return `There are ${kind}: ${counts}. One of them:\n${exampleOfExcess(a, b)}`;
}

function excerpt(a: Buffer, b: Buffer, [labelA, labelB]: Labels): string {
  if (!isUtf8(a) || !isUtf8(b)) {
    return `Its bytes differ from offset ${firstDifference(a, b)} on, in ${labelA} and ${labelB}.`;
  }
  const [linesA, linesB] = [a.toString().split('\n'), b.toString().split('\n')];
  const line = firstDifference(linesA, linesB);
  const column = firstDifference(linesA[line] ?? '', linesB[line] ?? '');
  const show = (label: string, lines: string[]): string[] => [
    `  ${label}:`,
    ...(line < lines.length ? lines.slice(line, line + SHOWN_LINES) : ['(ends here)']).map(
      (text, index) => {
        const start = index === 0 ? Math.max(0, column - SHOWN_WIDTH / 2) : 0;
        return `    ${start > 0 ? '…' : ''}${text.slice(start, start + SHOWN_WIDTH)}`;
      },
    ),
  ];
  return [`From line ${line + 1}:`, ...show(labelA, linesA), ...show(labelB, linesB)].join('\n');
}

function firstDifference(a: ArrayLike<unknown>, b: ArrayLike<unknown>): number {
  let index = 0;
  while (index < a.length && a[index] === b[index]) index++;
  return index;
}
