/** Rollup's ids, and the files by which the bundler knows those that are no files. */
import { statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import type { LoaderContext } from '../../../adapters/entries/index';
import { shortHash } from '../hash';

export const REQUEST_PREFIX = '~ploadin-compat/';
/** In the name of each made-up file. */
export const MARKER = '.virtual-id-';
export const MADE_UP_FILE = /\.virtual-id-[\da-f]{8}[.\w]*$/;
export const MADE_UP_SCRIPT = /\.virtual-id-[\da-f]{8}$/;
export const STYLESHEET = /\.(p?css|postcss|s[ac]ss|less|styl(us)?)$/;
/** The endings that pick loaders. Whatever else an id ends in, `load` gives a script for it. */
const LANGUAGE = new RegExp(
  String.raw`(\.module)?${STYLESHEET.source}|\.([cm]?[jt]sx?|vue|svelte|astro|marko|mdx)$`,
);
const LONGEST_NAME = 80;

export function pathIn(id: string): string {
  return id.replace(/\?.*/s, '');
}

export function isFile(id: string): boolean {
  try {
    return isAbsolute(id) && statSync(id).isFile();
  } catch {
    return false;
  }
}

/** The made-up files of one compiler. */
export class Ids {
  readonly #byFile = new Map<string, string>();

  constructor(private readonly projectFolder: string) {}

  /** A request of the family. It lacks the project's folder, so that the output is the same anywhere. */
  requestFor(id: string): string {
    const parts = id.split(this.projectFolder);
    // A rule for `?raw` or `?url` is meant for files, but a block's query tells its language.
    const query = LANGUAGE.test(id)
      ? id.slice(pathIn(id).length).replace(/[!#]/g, encodeURIComponent)
      : '';
    return REQUEST_PREFIX + Buffer.from(JSON.stringify(parts)).toString('base64url') + query;
  }

  /** The path for such a request: beside the file that the id names, if it names one. */
  readonly place = (request: string): string => {
    const json = Buffer.from(request.slice(REQUEST_PREFIX.length), 'base64url').toString();
    const id = (JSON.parse(json) as string[]).join(this.projectFolder);
    const path = pathIn(id).replaceAll('\0', '');
    // An id such as "\0/@routes" names no file, unless it is in the project.
    const start = path.indexOf(this.projectFolder);
    const named = start < 0 ? pathIn(id) : path.slice(start);
    const folder = isAbsolute(named) ? dirname(named) : this.projectFolder;
    const name = basename(path)
      .replace(/[^\w.-]/g, '_')
      .slice(-LONGEST_NAME);
    const [language = ''] =
      LANGUAGE.exec(id) ?? (isAbsolute(id) ? null : LANGUAGE.exec(path)) ?? [];
    const file = join(folder, name + MARKER + shortHash(json) + language);
    this.#byFile.set(file, id);
    return file;
  };

  isMadeUp(path: string): boolean {
    return this.#byFile.has(path);
  }

  ofImporter(path: string | undefined): string | undefined {
    return path && (this.#byFile.get(path) ?? path);
  }

  of({ resourcePath, resourceQuery }: LoaderContext): string {
    return this.#byFile.get(resourcePath) ?? resourcePath + resourceQuery;
  }
}
