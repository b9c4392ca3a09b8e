import { posix, sep, win32 } from 'node:path';
import type { NativeAsset, NativeCompilation } from './native';
import { digest } from '../helpers/digest';
import { describe, problem } from '../helpers/errors';

/** A drive or a stream, as in `C:x`, a device, or a name that Windows would change or refuse. */
const NO_FILE_ON_WINDOWS =
  /[:*<>|"\p{Cc}]|[. ](\/|$)|(^|\/)(con|prn|aux|nul|(com|lpt)\d)(\.|\/|$)/iu;

/** What a bundler writes an asset to. */
export function fileOfName(name: string): string {
  return name.replace(/[?#].*/s, '');
}

/** The name to give the bundler: only webpack 5.114 drops a fragment that follows no query. */
export function assetNameOf(name: string): string {
  return name.replace(/^([^?#]*)#.*/s, '$1');
}

/** The asset of a name as it was given to `emit`, or as `path.join` writes it on Windows. */
export function assetNamed(compilation: NativeCompilation, name: string): NativeAsset | undefined {
  return compilation.getAsset(name) ?? compilation.getAsset(assetNameOf(withSlashes(name)));
}

function withSlashes(name: string): string {
  return posix.normalize(name.replaceAll('\\', '/'));
}

export function insideOutput(plugin: string, name: unknown, method = 'emit()'): string {
  const normal = typeof name === 'string' ? withSlashes(name) : '.';
  const isInside = [normal, fileOfName(normal)].every(
    (path) => !win32.isAbsolute(path) && !/^\.{0,2}(\/|$)|\/$|\0/.test(path),
  );
  if (!isInside) {
    throw problem(
      plugin,
      `${describe(name)} is not a file inside the output folder. Give ${method} a relative name.`,
    );
  }
  if (
    sep === '\\' &&
    NO_FILE_ON_WINDOWS.test(fileOfName(normal).replace(/\[contenthash:\d+\]/g, '0'))
  ) {
    throw problem(
      plugin,
      `Windows cannot have a file named ${describe(name)}. Give ${method} another name.`,
    );
  }
  return normal;
}

export function isPage(name: string): boolean {
  return /\.html?$/.test(fileOfName(name));
}

/** Fills in `[contenthash]` and `[contenthash:8]`. */
export function withContentHash(
  template: string,
  content: string | Uint8Array,
): { name: string; hashes: string[] } {
  const hashes: string[] = [];
  const name = template.replace(/\[contenthash(?::(\d+))?\]/g, (_, length = 16) => {
    hashes.push(digest(content, Number(length)));
    return hashes.at(-1)!;
  });
  return { name, hashes };
}

/** A name as it stands in a URL. Its query and its fragment stay as they are. */
export function encodedPath(name: string): string {
  const file = fileOfName(name);
  return file.split('/').map(encodeURIComponent).join('/') + name.slice(file.length);
}
