import { posix, win32 } from 'node:path';
import { describe, problem } from '../helpers/errors';

/** What a bundler writes an asset to. */
export function fileOfName(name: string): string {
  return name.replace(/[?#].*/s, '');
}

/** The name to give the bundler: only webpack 5.114 drops a fragment that follows no query. */
export function assetNameOf(name: string): string {
  return name.replace(/^([^?#]*)#.*/s, '$1');
}

export function insideOutput(plugin: string, name: unknown): string {
  const normal = typeof name === 'string' ? posix.normalize(name.replaceAll('\\', '/')) : '.';
  const isInside = [normal, fileOfName(normal)].every(
    (path) => !win32.isAbsolute(path) && !/^\.{0,2}(\/|$)|\/$|\0/.test(path),
  );
  if (isInside) return normal;
  throw problem(
    plugin,
    `${describe(name)} is not a file inside the output folder. Give emit() a relative name.`,
  );
}

export function isPage(name: string): boolean {
  return /\.html?$/.test(fileOfName(name));
}
