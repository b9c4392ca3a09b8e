import { isUtf8 } from 'node:buffer';
import { escapeRegExp } from '../../../core/helpers/values';
import type { Outcome } from '../session/outcome';

const HEXADECIMAL = /(?<![0-9a-z])[0-9a-f]{8,}(?![0-9a-z])/g;
const INTEGRITY = /\bsha(?:256|384|512)-[\w+/]+=*/g;
const INLINE_MAP = /(?<=# sourceMappingURL=data:[^,\n]{1,60};base64,)[\w+/=]+/g;
const STRING_OR_SHORT_NAME = /(["'])(?:\\.|(?!\1)[^\\\n])*\1|(?<![\w$])[a-z_$]{1,2}(?![\w$])/gi;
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
    const text = bytes.toString().replace(INLINE_MAP, decodeMap).replace(INTEGRITY, '[hash]');
    return Buffer.from(this.mask(text));
  }
}

/**
 * A minimizer picks short names by how often each letter occurs. In a script that holds hashes, those
 * names therefore follow the hashes. The scripts must be masked.
 */
export function differOnlyInShortNames(a: Buffer, b: Buffer): boolean {
  if (a.length !== b.length || !a.includes('[hash]')) return false;
  const withoutNames = (bytes: Buffer): string =>
    String(bytes).replace(STRING_OR_SHORT_NAME, (text, quote) => (quote ? text : '_'));
  return withoutNames(a) === withoutNames(b);
}

/** A map names its file by a hash that the bundler has since replaced everywhere else. */
function decodeMap(encoded: string): string {
  const map = Buffer.from(encoded, 'base64').toString();
  return map.replace(/"file":"[^"]*"/, '"file":"[file]"');
}
