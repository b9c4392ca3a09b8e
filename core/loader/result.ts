import { describe, problem } from '../helpers/errors';
import { composeMaps, readMap } from '../bundler/source-map';
import type { SourceMap } from '../bundler/loader-types';

type Content = string | Buffer;

/** The arguments of the bundler's callback after the error. None lets a pitch go on. */
export type Output = [content?: Content, map?: SourceMap | string, meta?: unknown];

export interface Input {
  readonly resourcePath: string;
  /** The content as the author's code got it. */
  readonly content: Content;
  /** Content, map and meta as they came, byte for byte. */
  readonly untouched: Output;
}

function isContent(value: unknown): value is string | Uint8Array {
  return typeof value === 'string' || (ArrayBuffer.isView(value) && 'subarray' in value);
}

export function isResult(value: unknown): boolean {
  return isContent(value) || isContent((value as { code?: unknown } | null | undefined)?.code);
}

/** Turns what a method returned into output. A pitch has no `input`. */
export function fromReturned(value: unknown, plugin: string, input?: Input): Output {
  if (value === undefined) return input?.untouched ?? [];
  if (!isResult(value)) throw wrongType(value, plugin);

  const result = (isContent(value) ? { code: value } : value) as Record<string, unknown>;
  const code = toContent(result.code, plugin);
  const map = readMap(result.map, plugin);
  if (!input) return [code, map, result.meta];

  const [bytes, incomingMap, incomingMeta] = input.untouched;
  if (isSame(code, input.content)) return [bytes, incomingMap, result.meta ?? incomingMeta];
  const composed =
    map && composeMaps(map, readMap(incomingMap, plugin, "the previous loader's"), input);
  return [code, composed, result.meta];
}

export function toContent(value: unknown, plugin: string): Content {
  if (!isContent(value)) throw wrongType(value, plugin);
  if (typeof value === 'string' || Buffer.isBuffer(value)) return value;
  return Buffer.from(value.buffer, value.byteOffset, value.byteLength);
}

export function isSame(a: Content, b: Content): boolean {
  return a === b || (typeof a !== 'string' && typeof b !== 'string' && a.equals(b));
}

function wrongType(value: unknown, plugin: string): Error {
  return problem(
    plugin,
    `its result is ${describe(value)}. Give a string, a Buffer, { code, map?, meta? } or undefined.`,
  );
}
