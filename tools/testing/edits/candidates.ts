import { basename, join } from 'node:path';
import { lazy } from '../../../core/helpers/lazy';
import type { Survey } from '../session/inputs';
import { isWithin, nameIn } from '../workspace/files';
import { rewording, SCRIPT } from './reword';

const MOST_DATA_FILES = 500;
/** Nobody expects a watcher to follow these, or the tools that read them to start anew. */
const SETTINGS =
  /^(package|[jt]sconfig\b.*|.*[.-]lock|.*\.config|.*rc|pnpm-workspace)\.\w+$|\.d\.[cm]?ts$/;

const picomatch = lazy<typeof import('picomatch')>('picomatch');

/** The files that the kit may change, by name. */
export interface Candidates {
  /** Each module, with the files it imports, by request. */
  readonly modules: ReadonlyMap<string, ReadonlyMap<string, string>>;
  /** Files that are no modules, and that the build has asked to watch. */
  readonly watched: readonly string[];
  /** Other files that a plugin may have read. */
  readonly unwatched: readonly string[];
}

/** `sources` are the files in `folder` that no build writes. */
export function findCandidates(
  folder: string,
  sources: readonly string[],
  survey: Survey,
): Candidates {
  const moduleFiles = [...survey.imports.keys()];
  const outputs = survey.outputFolders.filter(
    (it) => !moduleFiles.some((one) => isWithin(it, one)),
  );
  const ignored = survey.unwatched.map((pattern) => {
    if (typeof pattern !== 'string') return (path: string) => path.search(pattern) >= 0;
    return picomatch()([pattern, `${pattern}/**`], { dot: true });
  });
  const editable = sources.filter((name) => {
    const path = join(folder, name);
    if (/(^|\/)(\.|node_modules\/)/.test(name) || SETTINGS.test(basename(name))) return false;
    if (survey.programs.has(path) || ignored.some((matches) => matches(path))) return false;
    return !outputs.some((output) => isWithin(output, path));
  });

  const modules = new Map<string, Map<string, string>>();
  const [watched, unwatched]: [string[], string[]] = [[], []];
  const folders = [...survey.watchedFolders];
  for (const name of editable) {
    const path = join(folder, name);
    const imports = survey.imports.get(path);
    if (imports) {
      modules.set(
        name,
        new Map([...imports].map(([request, to]) => [request, nameIn(folder, to)])),
      );
    } else if (!rewording(name)) continue;
    else if (survey.watchedFiles.has(path)) watched.push(name);
    else if (SCRIPT.test(name)) continue;
    else (folders.some((it) => isWithin(it, path)) ? watched : unwatched).push(name);
  }
  return { modules, watched: nearest(watched), unwatched: nearest(unwatched) };
}

function nearest(names: string[]): string[] {
  const depthOf = (name: string): number => name.split('/').length;
  return names.sort((a, b) => depthOf(a) - depthOf(b)).slice(0, MOST_DATA_FILES);
}
