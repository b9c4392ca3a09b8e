import { isUtf8 } from 'node:buffer';
import { describe, problem } from '../helpers/errors';

export type Content = string | Buffer;

/** Text wherever it can be: `realContentHash` renews no hash inside a Buffer. */
export function textOrBytes(bytes: Buffer): Content {
  return isUtf8(bytes) ? bytes.toString() : Buffer.from(bytes);
}

export function contentFrom(plugin: string, name: string, given: unknown): Content {
  if (typeof given === 'string') return given;
  if (given instanceof Uint8Array) return textOrBytes(Buffer.from(given));
  throw problem(plugin, `The content of "${name}" is ${describe(given)}. Give text or bytes.`);
}
