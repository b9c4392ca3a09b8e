import { isUtf8 } from 'node:buffer';
import { escapeRegExp } from '../../../core/helpers/values';
import type { Outcome } from '../session/outcome';

const HEXADECIMAL = /(?<![0-9a-z])[0-9a-f]{8,}(?![0-9a-z])/g;
const INTEGRITY = /\bsha(?:256|384|512)-[\w+/]+=*/g;
/** Only a watcher makes these. */
export const HOT_UPDATE = /\.hot-update\./;
/** A shorter hash could be anything. */
const SHORTEST = 4;

/** Sees through the hashes of one build, which change with whatever else does. */
export class Hashes {
  readonly #known: RegExp | undefined;

  constructor({ hashes, files }: Outcome) {
    const inNames = [...files.keys()].flatMap(
      (name) => (!HOT_UPDATE.test(name) && name.match(HEXADECIMAL)) || [],
    );
    const known = [...new Set([...hashes, ...inNames])].filter((it) => it.length >= SHORTEST);
    const longestFirst = known.sort((a, b) => b.length - a.length).map(escapeRegExp);
    this.#known = known.length > 0 ? new RegExp(longestFirst.join('|'), 'g') : undefined;
  }

  mask(text: string): string {
    return this.#known ? text.replace(this.#known, '[hash]') : text;
  }

  maskContent(bytes: Buffer): Buffer {
    if (!isUtf8(bytes)) return bytes;
    return Buffer.from(this.mask(bytes.toString().replace(INTEGRITY, '[hash]')));
  }
}
