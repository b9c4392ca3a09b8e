import { isUtf8 } from 'node:buffer';
import { posix } from 'node:path';
import { compareText } from '../../../core/helpers/values';
import type { Candidates } from './candidates';
import type { Change } from './changes';
import { withoutImport } from './imports';
import { rewording, SCRIPT, STYLESHEET, unchecked } from './reword';

const MOST_BYTES = 1_000_000;
const MOST_COPIES = 20;

/** Changes that are saved together. A build takes about as long for many as for one. */
export interface Round {
  readonly changes: readonly Change[];
  /** Whether the next edit puts the files back. */
  readonly isUndone?: boolean;
}

type Read = (file: string) => Buffer | null;

/** Edits that suit any project. Each leaves some modules alone, since those are then cached. */
export function inventRounds({ modules, watched, unwatched }: Candidates, read: Read): Round[] {
  const isLeaf = (file: string): boolean =>
    ![...(modules.get(file)?.values() ?? [])].some((it) => SCRIPT.test(it));
  const stylesheets = [...modules.keys()].filter((file) => STYLESHEET.test(file));
  const names = [...modules.keys()].filter((file) => !STYLESHEET.test(file));
  const imports = names
    .filter((file) => SCRIPT.test(file))
    .flatMap((file) => [...modules.get(file)!].map(([request, to]) => ({ file, request, to })))
    .sort((a, b) => compareText(a.to, b.to));
  const ofLeaves = imports.filter(({ to }) => !STYLESHEET.test(to) && isLeaf(to));
  const ofStylesheets = imports.filter(({ to }) => STYLESHEET.test(to));
  const data = (files: readonly string[]): Change[] =>
    files.flatMap(reword).map((change) => ({ ...change, isToData: true }));

  const rounds: Round[] = [
    { changes: ofLeaves.map(removeImport), isUndone: true },
    { changes: data(watched) },
    { changes: [...data(unwatched), ...addCopies([...watched, ...unwatched], read)] },
    { changes: names.filter(isLeaf).flatMap(reword) },
    { changes: names.filter((file) => !isLeaf(file)).flatMap(reword) },
    // By themselves, since a tool that makes CSS from scripts starts anew when they change.
    {
      changes: [
        ...stylesheets.flatMap(reword),
        // Some stay, since a plugin may do nothing at all without a stylesheet.
        ...ofStylesheets.filter((_import, index) => index % 2 === 1).map(removeImport),
      ],
    },
  ];
  const hasEffect = ({ file, apply }: Change): boolean => {
    const content = read(file);
    if (content && (content.length > MOST_BYTES || !isUtf8(content))) return false;
    return !content?.equals(apply(content)!);
  };
  return rounds.map((round) => ({ ...round, changes: round.changes.filter(hasEffect) }));
}

function removeImport({ file, request, to }: Record<'file' | 'request' | 'to', string>): Change {
  const apply = onText(file, (code) => withoutImport(code, request));
  return { file, subject: to, description: `removed the import of ${to} from ${file}`, apply };
}

function reword(file: string): Change[] {
  const way = rewording(file);
  const description = `changed words and numbers in ${file}`;
  return way ? [{ file, subject: file, description, apply: onText(file, way) }] : [];
}

/** One in each folder of data, for a plugin that lists it. */
function addCopies(files: readonly string[], read: Read): Change[] {
  const data = files.filter((file) => file.includes('/') && !SCRIPT.test(file));
  const byFolder = new Map(data.map((file) => [posix.dirname(file), file]));
  return [...byFolder.values()].slice(0, MOST_COPIES).map((subject) => {
    const file = subject.replace(/\.\w+$/, 'copy$&');
    const description = `added ${file}, a copy of ${subject}`;
    return { file, subject, description, isToData: true, apply: (now) => now ?? read(subject) };
  });
}

function onText(file: string, change: (text: string) => string): Change['apply'] {
  return (content) => {
    const text = String(content);
    const changed = change(text);
    return changed === text ? content : Buffer.from(unchecked(file, changed));
  };
}
