import { join } from 'node:path';
import { FIRST } from '../../core/bundler/hooks';
import type { NativeCompilation } from '../../core/bundler/native';
import { isInMarkerFolder, isMarker } from './markers';
import type { Paths, RspackCompiler, WatchFileSystem } from './types';

const NEXT_START = '.ploadin-next-start';
const LISTING = [Symbol.iterator, 'keys', 'values', 'entries', 'forEach', 'size'];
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

/**
 * Keeps markers from other plugins that list a build's missing dependencies: they are too long for
 * any call of `fs`. Returns what gives the whole list.
 */
export function hideMarkers(
  compiler: RspackCompiler,
): (compilation: NativeCompilation) => Iterable<string> {
  const wholeLists = new WeakMap<NativeCompilation, Iterable<string>>();
  compiler.hooks.compilation.tap({ name: 'ploadin', stage: FIRST }, (compilation) => {
    const whole = compilation.missingDependencies;
    wholeLists.set(compilation, whole);
    const value = new Proxy(whole, {
      get(_whole, key) {
        const member: unknown = Reflect.get(whole, key);
        const holder =
          member !== undefined && LISTING.includes(key)
            ? new Set([...whole].filter((it) => !isMarker(it)))
            : whole;
        const shown: unknown = Reflect.get(holder, key);
        return typeof shown === 'function' ? shown.bind(holder) : shown;
      },
    });
    Object.defineProperty(compilation, 'missingDependencies', { value });
  });
  return (compilation) => wholeLists.get(compilation) ?? compilation.missingDependencies;
}
