/** What `this.emitFile` gets. */
import { posix } from 'node:path';
import { plainError, show, unsupported } from '../errors';
import type { Fields } from '../plugins/hook';

export type Content = string | Buffer;

/** Apart from `source`, it is JSON. */
export interface EmittedFile {
  readonly reference: string;
  readonly plugin: string;
  /** The module or the import that it was emitted for, and its position among the files of that. */
  readonly place: readonly [string, number];
  readonly fileName?: string;
  readonly name?: string;
  readonly originalFileName?: string;
  readonly needsCodeReference?: boolean;
  /** The other fields of a prebuilt chunk. */
  readonly chunk?: Fields;
  readonly source?: Content;
}

export function readEmittedFile(
  given: unknown,
): Omit<EmittedFile, 'reference' | 'plugin' | 'place'> {
  const { type, name, fileName, originalFileName, needsCodeReference, source, code, ...rest } =
    Object(given) as Fields;
  if (type === 'chunk') throw unsupported(`this.emitFile() with the type ${show(type)}`);
  if (type === 'prebuilt-chunk') {
    const { exports = [], map = null, sourcemapFileName = null } = rest;
    if (typeof code !== 'string')
      throw plainError(`this.emitFile() got the code ${show(code)}. Give a string.`);
    return {
      fileName: insideOutput(fileName),
      source: code,
      chunk: { exports, map, sourcemapFileName },
    };
  }
  if (type !== 'asset')
    throw plainError(
      `this.emitFile() got the type ${show(type)}. Give "asset" or "prebuilt-chunk".`,
    );
  return {
    fileName: fileName ? insideOutput(fileName) : undefined,
    name: name && !fileName ? insideOutput(name) : (name as string | undefined),
    originalFileName: (originalFileName as string | null) || undefined,
    needsCodeReference: Boolean(needsCodeReference),
    source: source === undefined ? undefined : contentOf(source),
  };
}

export function contentOf(source: unknown): Content {
  if (typeof source === 'string') return source;
  if (ArrayBuffer.isView(source)) return Buffer.from(source as Uint8Array);
  throw plainError(`The source of a file is ${show(source)}. Give a string or a Uint8Array.`);
}

export function insideOutput(name: unknown): string {
  const path = typeof name === 'string' ? name.replaceAll('\\', '/') : '';
  if (!/^(\/|[a-z]:\/|\.\/|$)|(^|\/)\.\.(\/|$)/i.test(path)) return path;
  throw plainError(
    `A file has the name ${show(name)}. Give a path inside the output folder, such as "data/a.json".`,
  );
}

export function sanitizeFileName(name: string): string {
  // eslint-disable-next-line no-control-regex
  return name.replace(/[\0-\x1f"#$%&*+,:;<=>?[\]^`{|}\x7f]/g, '_');
}

/** Fills in Rollup's default for `assetFileNames`. */
export function hashedName(name: string | undefined, hash: string): string {
  const safe = sanitizeFileName(name || 'asset');
  const extension = posix.extname(safe);
  return `assets/${safe.slice(0, safe.length - extension.length)}-${hash}${extension}`;
}
