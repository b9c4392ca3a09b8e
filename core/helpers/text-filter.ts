import { types } from 'node:util';
import { escapeRegExp } from './values';
import { requiredLiterals, requiredStarts } from './required-literals';

/** A test of text that has no state, unlike a RegExp with the `g` or `y` flag. */
export interface TextFilter {
  matches(text: string): boolean;
  /**
   * Literals of which matching text must hold at least one, if the pattern has any. Every regular
   * expression engine agrees on literals, so a native filter on these never drops a match.
   */
  literals(): string[] | undefined;
  /** Gives false only if it is certain that no matching text starts with this. */
  mayStartWith(prefix: string): boolean;
}

/** A string, a RegExp, or a list of which any one must match. */
export type Patterns = string | RegExp | readonly (string | RegExp)[];

export function isPatterns(value: unknown): value is Patterns {
  return [value].flat().every((it) => typeof it === 'string' || types.isRegExp(it));
}

/** `strings` says whether a string must be a part of the text, or all of it. */
export function textFilter(patterns: Patterns, strings: 'part' | 'whole' = 'part'): TextFilter {
  const filters = [patterns].flat().map((it) => filterOf(it, strings));
  if (filters.length === 1) return filters[0]!;
  return {
    matches: (text) => filters.some(({ matches }) => matches(text)),
    literals: () => allOrNone(filters.map(({ literals }) => literals())),
    mayStartWith: (prefix) => filters.some(({ mayStartWith }) => mayStartWith(prefix)),
  };
}

/** The literals of several filters, if each has some. */
export function allOrNone(lists: readonly (string[] | undefined)[]): string[] | undefined {
  return lists.includes(undefined) ? undefined : (lists as string[][]).flat();
}

function filterOf(pattern: string | RegExp, strings: 'part' | 'whole'): TextFilter {
  if (typeof pattern === 'string') {
    return {
      matches: (text) => (strings === 'part' ? text.includes(pattern) : text === pattern),
      literals: () => requiredLiterals(new RegExp(escapeRegExp(pattern))),
      mayStartWith: (prefix) => strings === 'part' || pattern.startsWith(prefix),
    };
  }
  const copy = new RegExp(pattern);
  return {
    matches(text) {
      copy.lastIndex = 0;
      return copy.test(text);
    },
    literals: () => requiredLiterals(copy),
    mayStartWith: (prefix) =>
      requiredStarts(copy).some((it) => it.startsWith(prefix) || prefix.startsWith(it)),
  };
}
