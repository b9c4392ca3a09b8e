import { isUtf8 } from 'node:buffer';
import { posix } from 'node:path';
import { compareText } from '../../../core/helpers/values';
import type { Candidates, Data } from './candidates';
import type { Change } from './changes';
import { withoutImport } from './imports';
import { rewordAnyhow, rewording, SCRIPT, STYLESHEET, unchecked } from './reword';
import { sample } from './sample';

const MOST_BYTES = 1_000_000;
const MOST_FOLDERS = 20;

/** The kit's own changes, by kind. A build takes about as long for many changes as for one. */
export interface Edits {
  /** Rewords the modules that import no script. */
  readonly leaves: readonly Change[];
  /** Rewords the other scripts. */
  readonly importers: readonly Change[];
  readonly stylesheets: readonly Change[];
  /** Removes the imports of leaves. */
  readonly droppedLeaves: readonly Change[];
  /** Removes some imports of stylesheets. */
  readonly droppedStylesheets: readonly Change[];
  /** Rewords and adds files that are no modules, where the build has asked to watch them. */
  readonly watched: readonly Change[];
  /** Rewords such files where it has not. */
  readonly unwatched: readonly Change[];
  /** Adds a file to each folder that may be listed and is not watched. */
  readonly additions: readonly Change[];
  /** Deletes one such file from each folder that is listed. */
  readonly deletions: readonly Change[];
  /** Changes the files that the configuration reads, and environment variables. */
  readonly atStart: readonly Change[];
}

type Read = (file: string) => Buffer | null;

/** Edits that suit any project. Each kind leaves some modules alone, since those are then cached. */
export function inventEdits(candidates: Candidates, read: Read): Edits {
  const { modules, files, folders, readAtStart } = candidates;
  const isLeaf = (file: string): boolean =>
    ![...(modules.get(file)?.values() ?? [])].some((it) => SCRIPT.test(it));
  const stylesheets = [...modules.keys()].filter((file) => STYLESHEET.test(file));
  const names = [...modules.keys()].filter((file) => !STYLESHEET.test(file));
  const imports = names
    .filter((file) => SCRIPT.test(file))
    .flatMap((file) => [...modules.get(file)!].map(([request, to]) => ({ file, request, to })))
    .sort((a, b) => compareText(a.to, b.to));
  const ofStylesheets = imports.filter(({ to }) => STYLESHEET.test(to));
  const dataByName = new Map(files.map((it) => [it.name, it]));
  const inFolders = (isWatched: boolean): Change[] =>
    folders
      .filter((it) => it.isWatched === isWatched)
      .slice(0, MOST_FOLDERS)
      .flatMap((it) => addCopy(it, dataByName, read));
  const inFiles = (isWatched: boolean): Change[] =>
    files.filter((it) => it.isWatched === isWatched).map(changeData);

  const hasEffect = ({ file, apply }: Change): boolean => {
    const content = read(file);
    return !content || (content.length <= MOST_BYTES && !apply(content)?.equals(content));
  };
  const edits: Edits = {
    leaves: rewordSome(names.filter(isLeaf)),
    importers: rewordSome(names.filter((file) => !isLeaf(file))),
    stylesheets: rewordSome(stylesheets),
    droppedLeaves: removeSome(imports.filter(({ to }) => !STYLESHEET.test(to) && isLeaf(to))),
    // Some stay, since a plugin may do nothing at all without a stylesheet.
    droppedStylesheets: removeSome(ofStylesheets.filter((_import, index) => index % 2 === 1)),
    watched: [...inFiles(true), ...inFolders(true)],
    unwatched: inFiles(false),
    additions: inFolders(false),
    deletions: folders.flatMap((it) => deleteOne(it, dataByName)).slice(0, MOST_FOLDERS),
    atStart: readAtStart.map((it) => ({ ...changeData(it), isReadAtStart: true })),
  };
  return keepOnly(edits, hasEffect);
}

export function keepOnly(edits: Edits, isKept: (change: Change) => boolean): Edits {
  const kinds = Object.entries(edits) as [keyof Edits, Change[]][];
  return { ...edits, ...Object.fromEntries(kinds.map(([kind, it]) => [kind, it.filter(isKept)])) };
}

type Import = Record<'file' | 'request' | 'to', string>;

/** A module is dropped only if all of its imports go. */
function removeSome(imports: readonly Import[]): Change[] {
  const dropped = new Set(sample([...new Set(imports.map(({ to }) => to))]));
  return imports.filter(({ to }) => dropped.has(to)).map(removeImport);
}

function rewordSome(files: readonly string[]): Change[] {
  return sample(files).flatMap(reword);
}

function removeImport({ file, request, to }: Import): Change {
  const apply = onText(file, (code) => withoutImport(code, request));
  return { file, subject: to, description: `removed the import of ${to} from ${file}`, apply };
}

function reword(file: string): Change[] {
  const way = rewording(file);
  const description = `changed words and numbers in ${file}`;
  return way ? [{ file, subject: file, description, apply: onText(file, way) }] : [];
}

function changeData({ name: file, isWatched, reader }: Data): Change {
  const asText = onText(file, reader ? (text) => rewordAnyhow(file, text) : rewording(file)!);
  return {
    file,
    subject: file,
    description: `changed words and numbers in ${file}`,
    isToData: true,
    reader: isWatched ? undefined : reader,
    // Most binary formats pass over a byte at their end.
    apply: (content) =>
      content && reader && !isUtf8(content)
        ? Buffer.concat([content, Buffer.of(0)])
        : asText(content),
  };
}

type Folder = Candidates['folders'][number];

/** For a plugin that lists a folder. Data is copied rather than a module, where there is any. */
function addCopy(
  { files, isWatched, reader }: Folder,
  data: Map<string, Data>,
  read: Read,
): Change[] {
  const isPlainData = (name: string): boolean => data.has(name) && !SCRIPT.test(name);
  // A folder that was seen to be listed may be listed for any kind of file.
  const subjects = reader
    ? [...new Map(files.map((it) => [posix.extname(it), it])).values()]
    : [files.findLast(isPlainData) ?? files.at(-1)!];
  return subjects.map((subject) => {
    const file = subject.replace(/(\.[^/]+)?$/, 'copy$&');
    return {
      file,
      subject,
      description: `added ${file}, a copy of ${subject}`,
      isToData: true,
      reader: isWatched ? undefined : reader,
      apply: (now) => now ?? read(subject),
    };
  });
}

/** Only one of several alike, which is less likely to be needed by name. */
function deleteOne({ files, isWatched, reader }: Folder, data: Map<string, Data>): Change[] {
  const isFoundByListing = (name: string): boolean =>
    data.has(name) &&
    !STYLESHEET.test(name) &&
    (reader ? [reader, undefined].includes(data.get(name)!.reader) : isWatched);
  const found = files.filter(isFoundByListing);
  const file = found.at(-1);
  if (!file || found.filter((it) => posix.extname(it) === posix.extname(file)).length < 2)
    return [];
  const isWatchedDeletion = data.get(file)!.isWatched;
  return [
    {
      file,
      subject: file,
      description: `deleted ${file}`,
      isToData: true,
      isWatchedDeletion,
      reader: isWatchedDeletion ? undefined : reader,
      apply: () => null,
    },
  ];
}

function onText(file: string, change: (text: string) => string): Change['apply'] {
  return (content) => {
    if (!content || !isUtf8(content)) return content;
    const text = String(content);
    const changed = change(text);
    return changed === text ? content : Buffer.from(unchecked(file, changed));
  };
}
