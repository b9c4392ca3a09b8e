import { basename, join, posix } from 'node:path';
import { packageOf } from '../../../core/helpers/package-of';
import { lazy } from '../../../core/helpers/lazy';
import { ensure } from '../../../core/helpers/values';
import type { Access } from '../observe/access';
import type { BuildInputs } from '../session/inputs';
import { isWithin, nameIn } from '../workspace/files';
import { rewording, SCRIPT } from './reword';

const MOST_DATA_FILES = 1000;
/** Nobody expects a watcher to follow these, or the tools that read them to start anew. */
const SETTINGS = /(^|\/)(\.|([^/]*\.config|[^/]*rc)\.\w+$)/;
/** To change these would change what is built, or with which tools. */
const OF_TOOLS =
  /(^|\/)(node_modules\/|\.env\b|\.git\/|(package|[jt]sconfig\b[^/]*|[^/]*[.-]lock|pnpm-workspace)\.\w+$)|\.d\.[cm]?ts$/;

const picomatch = lazy<typeof import('picomatch')>('picomatch');

/** A file or a folder that is no module, by its name in the project. */
export interface Data {
  readonly name: string;
  /** Whether the build has asked to watch it. */
  readonly isWatched: boolean;
  /** Who was seen to read it. */
  readonly reader?: string;
}

/** What the kit may change. */
export interface Candidates {
  /** Each module, with the files it imports, by request. */
  readonly modules: ReadonlyMap<string, ReadonlyMap<string, string>>;
  /** Files that were read or are watched, and others that native code may have read unseen. */
  readonly files: readonly Data[];
  /** Folders that were listed or are watched, or that hold such files. Each has the files in it. */
  readonly folders: readonly (Data & { readonly files: readonly string[] })[];
  /** Files that were read while the configuration was loaded. */
  readonly readAtStart: readonly Data[];
}

/** `sources` are the files in `folder` that no build writes. */
export function findCandidates(
  folder: string,
  sources: readonly string[],
  inputs: BuildInputs,
): Candidates {
  const withSettings = sources.filter(editableTest(folder, inputs));
  const editable = withSettings.filter((name) => !SETTINGS.test(name));
  const readersOf = (kind: Access['kind'], isInConfig: boolean): Map<string, string> =>
    new Map(
      inputs.accesses
        .filter((it) => it.kind === kind && Boolean(it.isInConfig) === isInConfig)
        .map((it) => [nameIn(folder, it.target) || '.', readerName(folder, it)]),
    );
  const [read, listed] = [readersOf('file', false), readersOf('folder', false)];
  const readByConfig = readersOf('file', true);
  const watchedFolders = [...inputs.watchedFolders];
  const isInWatchedFolder = (name: string): boolean =>
    watchedFolders.some((it) => isWithin(it, join(folder, name)));

  const modules = new Map<string, Map<string, string>>();
  const files: Data[] = [];
  const byFolder = new Map<string, string[]>();
  for (const name of editable) {
    const [path, parent] = [join(folder, name), posix.dirname(name)];
    ensure(byFolder, parent, () => []).push(name);
    const imports = inputs.imports.get(path);
    const isGuessed = rewording(name) && (inputs.watchedFiles.has(path) || !SCRIPT.test(name));
    if (imports) {
      modules.set(
        name,
        new Map([...imports].map(([request, to]) => [request, nameIn(folder, to)])),
      );
    } else if (read.has(name) || isGuessed) {
      const isWatched = inputs.watchedFiles.has(path) || isInWatchedFolder(name);
      files.push({ name, isWatched, reader: read.get(name) });
    }
  }

  const ofData = new Set(
    files.flatMap(({ name }) =>
      name.includes('/') && !SCRIPT.test(name) ? posix.dirname(name) : [],
    ),
  );
  const folders = [...byFolder].flatMap(([name, inside]) => {
    const isWatched = isInWatchedFolder(name);
    const isCandidate =
      listed.has(name) || ofData.has(name) || inputs.watchedFolders.has(join(folder, name));
    return isCandidate ? [{ name, isWatched, reader: listed.get(name), files: inside }] : [];
  });
  // A file of settings that the project's own code reads is data like any other.
  const isOwnData = (name: string): boolean =>
    !SETTINGS.test(name) || sources.includes(readByConfig.get(name)!);
  const readAtStart = withSettings
    .filter((name) => readByConfig.has(name) && !modules.has(name) && isOwnData(name))
    .map((name) => ({ name, isWatched: false, reader: readByConfig.get(name) }));
  return { modules, files: likeliest(files), folders: likeliest(folders), readAtStart };
}

/** A package's name, or a file's path from the project. */
export function readerName(folder: string, { reader }: Access): string {
  return (
    packageOf(reader) ?? (isWithin(folder, reader) ? nameIn(folder, reader) : basename(reader))
  );
}

function editableTest(folder: string, inputs: BuildInputs): (name: string) => boolean {
  const moduleFiles = [...inputs.imports.keys()];
  const outputs = inputs.outputFolders.filter(
    (it) => !moduleFiles.some((one) => isWithin(it, one)),
  );
  const ignored = inputs.unwatched.map((pattern) => {
    if (typeof pattern !== 'string') return (path: string) => path.search(pattern) >= 0;
    return picomatch()([pattern, `${pattern}/**`], { dot: true });
  });
  const loaded = inputs.accesses.filter(({ kind }) => kind === 'program');
  const programs = new Set([
    ...inputs.programs,
    ...inputs.loaders,
    ...loaded.map((it) => it.target),
  ]);
  return (name) => {
    const path = join(folder, name);
    if (OF_TOOLS.test(name)) return false;
    if (programs.has(path) || ignored.some((matches) => matches(path))) return false;
    return !outputs.some((output) => isWithin(output, path));
  };
}

/** Those that were seen to be read come first, and then the nearest. */
function likeliest<Item extends Data>(items: Item[]): Item[] {
  const rank = ({ name, reader, isWatched }: Data): number =>
    name.split('/').length + (reader && !isWatched ? 0 : reader || isWatched ? 100 : 200);
  return items.sort((a, b) => rank(a) - rank(b)).slice(0, MOST_DATA_FILES);
}
