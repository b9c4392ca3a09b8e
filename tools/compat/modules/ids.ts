/** Rollup's ids, and the files by which the bundler knows those that are no files. */
import { statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import type { LoaderContext } from '../../../adapters/entries/index';
import { shortHash } from '../hash';

/** A module as the hooks know it. */
export interface ModuleId {
  readonly id: string;
  /** The file that it was cut out of, as a style block is cut out of a component. */
  readonly origin?: string;
}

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
  readonly #byFile = new Map<string, ModuleId>();

  constructor(private readonly projectFolder: string) {}

  /** A request of the family. It lacks the project's folder, so that the output is the same anywhere. */
  requestFor({ id, origin }: ModuleId): string {
    const parts = [id, origin ?? ''].map((it) => it.split(this.projectFolder));
    // A rule for `?raw` or `?url` is meant for files, but a block's query tells its language.
    const query = origin ? id.slice(pathIn(id).length).replace(/[!#]/g, encodeURIComponent) : '';
    return REQUEST_PREFIX + Buffer.from(JSON.stringify(parts)).toString('base64url') + query;
  }

  /** The path for such a request: beside the file that the id names, if it names one. */
  readonly place = (request: string): string => {
    const json = Buffer.from(request.slice(REQUEST_PREFIX.length), 'base64url').toString();
    const parts = (JSON.parse(json) as string[][]).map((it) => it.join(this.projectFolder));
    const [id, origin] = parts as [string, string];
    const path = pathIn(id).replaceAll('\0', '');
    const folder = isAbsolute(id) || origin ? dirname(origin || path) : this.projectFolder;
    const name = basename(path)
      .replace(/[^\w.-]/g, '_')
      .slice(-LONGEST_NAME);
    const [language = ''] =
      LANGUAGE.exec(id) ?? (isAbsolute(id) ? null : LANGUAGE.exec(path)) ?? [];
    const file = join(folder, name + MARKER + shortHash(json) + language);
    this.#byFile.set(file, { id, origin: origin || undefined });
    return file;
  };

  isMadeUp(path: string): boolean {
    return this.#byFile.has(path);
  }

  ofImporter(path: string | undefined): string | undefined {
    return path && (this.#byFile.get(path)?.id ?? path);
  }

  of({ resourcePath, resourceQuery }: LoaderContext): ModuleId {
    return this.#byFile.get(resourcePath) ?? { id: resourcePath + resourceQuery };
  }
}
