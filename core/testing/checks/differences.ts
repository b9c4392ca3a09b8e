import { isUtf8 } from 'node:buffer';
import type { Outcome } from '../session/output';
import type { BuildResult } from '../types';

const SHOWN_LINES = 3;
const SHOWN_WIDTH = 100;

export interface Difference {
  /** None if it is the errors or the warnings that differ. */
  readonly asset?: string;
  /** The same for an asset whatever hash its name has. */
  readonly key: string;
  readonly excerpt: string;
}

export type Labelled = readonly [label: string, result: BuildResult];

export function withoutHash(name: string): string {
  return name.replace(/(?<![0-9a-z])[0-9a-f]{8,}(?![0-9a-z])/g, '[hash]');
}

export function differentAssets([labelA, a]: Labelled, [labelB, b]: Labelled): Difference[] {
  const onlyInB = new Set(Object.keys(b.bytes).filter((name) => !Object.hasOwn(a.bytes, name)));
  const found: Difference[] = [];
  const add = (asset: string, excerpt: string): unknown =>
    found.push({ asset, key: withoutHash(asset), excerpt });

  for (const [name, bytes] of Object.entries(a.bytes)) {
    const twin = Object.hasOwn(b.bytes, name)
      ? name
      : [...onlyInB].find((other) => withoutHash(other) === withoutHash(name));
    if (twin === undefined) add(name, `It is only in ${labelA}.`);
    else if (!bytes.equals(b.bytes[twin]!))
      add(name, excerpt(labelA, bytes, labelB, b.bytes[twin]!));
    else if (twin !== name) add(name, `In ${labelB} the same bytes are named "${twin}".`);
    onlyInB.delete(twin!);
  }
  for (const name of onlyInB) add(name, `It is only in ${labelB}.`);
  return found;
}

/** By count, since their text can hold stack traces. */
export function differentDiagnostics([labelA, a]: Labelled, [labelB, b]: Labelled): Difference[] {
  return (['errors', 'warnings'] as const)
    .filter((kind) => a[kind].length !== b[kind].length)
    .map((key) => {
      const [more, fewer] = a[key].length > b[key].length ? [a[key], b[key]] : [b[key], a[key]];
      const example = more.find((message) => !fewer.includes(message)) ?? more[0];
      const counts = `${a[key].length} in ${labelA}, ${b[key].length} in ${labelB}`;
      return { key, excerpt: `There are ${key}: ${counts}. One of them:\n${example}` };
    });
}

function excerpt(labelA: string, a: Buffer, labelB: string, b: Buffer): string {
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

/** A result in which each name that the bundler chose is replaced by that of its source. */
export function withSourceNames({ result, sources }: Outcome): BuildResult {
  const rename = (text: string): string =>
    [...sources].reduce((all, [name, source]) => all.replaceAll(name, () => source), text);
  const files = Object.entries(result.bytes).map(([name, bytes]) => [
    sources.get(name) ?? name,
    isUtf8(bytes) && !sources.has(name) ? Buffer.from(rename(bytes.toString())) : bytes,
  ]);
  return { ...result, bytes: Object.fromEntries(files) };
}
