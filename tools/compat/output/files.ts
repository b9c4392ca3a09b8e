/** The files that `this.emitFile` adds to the output. */
import { isAbsolute, posix } from 'node:path';
import type { Build } from '../../../adapters/entries/index';
import { plainError, show, unsupported } from '../errors';
import { shortHash } from '../hash';
import type { Fields } from '../plugins/hook';

export interface EmittedFile {
  readonly name: string;
  readonly content: string | Buffer;
  /** The bundler's asset info. */
  readonly info: object;
}

const FILE_URL = /\bimport\.meta\.ROLLUP_FILE_URL_file((?:[\da-f]{2})+)\b/g;

export function readEmittedFile(given: unknown): EmittedFile {
  const { type = 'asset', name = 'asset', fileName, source } = Object(given) as Fields;
  if (type !== 'asset') throw unsupported(`this.emitFile() with the type ${show(type)}`);
  if (typeof source !== 'string' && !ArrayBuffer.isView(source))
    throw plainError('this.emitFile() got no source. Give a string or a Uint8Array as "source".');
  const content = typeof source === 'string' ? source : Buffer.from(source as Uint8Array);
  const path = String(fileName ?? name).replaceAll('\\', '/');
  if (isAbsolute(path) || /^\.\/|(^|\/)\.\.(\/|$)|^$/.test(path)) {
    throw plainError(
      `this.emitFile() got the name ${show(path)}. Give a path inside the output folder, such as "data/a.json".`,
    );
  }
  // Rollup's minifiers leave emitted files alone too.
  if (fileName) return { name: path, content, info: { minimized: true } };
  const safe = path.replace(/["#$%&*+,:;<=>?[\]^`{|}]/g, '_');
  const extension = posix.extname(safe);
  const hashed = `assets/${safe.slice(0, safe.length - extension.length)}-${shortHash(content)}${extension}`;
  return { name: hashed, content, info: { minimized: true, immutable: true } };
}

/** A reference spells out its file's name, so that it holds in any hook and in any process. */
export function referenceTo(name: string): string {
  return `file${Buffer.from(name).toString('hex')}`;
}

export function nameIn(reference: unknown): string {
  const [, hex] = /^file([\da-f]+)$/.exec(String(reference)) ?? [];
  if (hex) return Buffer.from(hex, 'hex').toString();
  throw plainError(
    `${show(reference)} is no file's reference. Pass what this.emitFile() returned.`,
  );
}

/** Replaces each `import.meta.ROLLUP_FILE_URL_…` with code for the URL. `onUse` hears of each name. */
export function withFileUrls(code: string, build: Build, onUse: (name: string) => void): string {
  if (!code.includes('ROLLUP_FILE_URL_')) return code;
  const { publicPath } = build.compiler.options.output;
  // On Node no page is there to which a URL could be relative.
  const needsBase = build.env.platform === 'node' && !/^(\/|\w+:)/.test(String(publicPath));
  return code.replace(FILE_URL, (_match, hex: string) => {
    const name = nameIn(`file${hex}`);
    onUse(name);
    const path = name.split('/').map(encodeURIComponent).join('/');
    const url = `__webpack_public_path__ + ${JSON.stringify(path)}`;
    return needsBase ? `new URL(${url}, __webpack_base_uri__).href` : `(${url})`;
  });
}
