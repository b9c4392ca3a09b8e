import { join } from 'node:path';
import { isInMarkerFolder } from './markers';
import type { Paths, RspackCompiler, WatchFileSystem } from './types';

const NEXT_START = '.ploadin-next-start';
const filtering = new WeakSet<WatchFileSystem>();

/** Never exists. Outside `node_modules`, where rspack would go by a package's version instead. */
export function nextStartFolder(context: string): string {
  return join(context, NEXT_START);
}

function isMadeUp(path: string): boolean {
  return isInMarkerFolder(path) || path.endsWith(NEXT_START);
}

/** Keeps the paths that this library makes up from the watcher, whatever that is set to ignore. */
export function hideFromWatcher({ watchFileSystem }: RspackCompiler): void {
  if (!watchFileSystem || filtering.has(watchFileSystem)) return;
  filtering.add(watchFileSystem);

  const real = (paths: Iterable<string>): Set<string> =>
    new Set([...paths].filter((path) => !isMadeUp(path)));
  const shown = (paths: Paths): Paths =>
    Object.assign(real(paths), {
      added: paths.added && real(paths.added),
      removed: paths.removed && real(paths.removed),
    });
  const { watch } = watchFileSystem;
  watchFileSystem.watch = (files, folders, missing, ...rest) =>
    watch.call(watchFileSystem, files, shown(folders), shown(missing), ...rest);
}
