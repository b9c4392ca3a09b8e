import { markerFolder } from './markers';
import type { Paths, RspackCompiler, WatchFileSystem } from './types';

const filtering = new WeakSet<WatchFileSystem>();

/** Keeps the paths that this library makes up from the watcher, whatever that is set to ignore. */
export function hideFromWatcher({ watchFileSystem, context }: RspackCompiler): void {
  if (!watchFileSystem || filtering.has(watchFileSystem)) return;
  filtering.add(watchFileSystem);

  const folder = markerFolder(context);
  const real = (paths: Iterable<string>): Set<string> =>
    new Set([...paths].filter((path) => !path.startsWith(folder)));
  const shown = (paths: Paths): Paths =>
    Object.assign(real(paths), {
      added: paths.added && real(paths.added),
      removed: paths.removed && real(paths.removed),
    });
  const { watch } = watchFileSystem;
  watchFileSystem.watch = (files, folders, missing, ...rest) =>
    watch.call(watchFileSystem, files, shown(folders), shown(missing), ...rest);
}
