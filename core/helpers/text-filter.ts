import { escapeRegExp } from './values';
import { requiredLiterals } from './required-literals';

/** A test of text that has no state, unlike a RegExp with the `g` or `y` flag. */
export interface TextFilter {
  matches(text: string): boolean;
  /**
   * Literals of which matching text must hold at least one, if the pattern has any. Every regular
   * expression engine agrees on literals, so a native filter on these never drops a match.
   */
  literals(): string[] | undefined;
}

export function textFilter(pattern: string | RegExp): TextFilter {
  if (typeof pattern === 'string') {
    return {
      matches: (text) => text.includes(pattern),
      literals: () => requiredLiterals(new RegExp(escapeRegExp(pattern))),
    };
  }
  const copy = new RegExp(pattern);
  return {
    matches(text) {
      copy.lastIndex = 0;
      return copy.test(text);
    },
    literals: () => requiredLiterals(copy),
  };
}
