/** Rollup's hook filters. */
import { createRequire } from 'node:module';
import { isAbsolute, posix, sep } from 'node:path';
import { types } from 'node:util';
import { plainError, show } from '../errors';

type Pattern = string | RegExp;

/** Text passes if no pattern of `exclude` matches, and one of `include` does, if that has any. */
export interface Filter<Item extends Pattern = Pattern> {
  readonly include: readonly Item[];
  readonly exclude: readonly Item[];
}

const require = createRequire(import.meta.url);

export function withSlashes(path: string): string {
  return sep === '/' ? path : path.replaceAll(sep, '/');
}

export function passes({ include, exclude }: Filter, text: string): boolean {
  const matches = (it: Pattern): boolean =>
    typeof it === 'string' ? text.includes(it) : it.test(text);
  return !exclude.some(matches) && (include.length === 0 || include.some(matches));
}

/** `place` names the filter in an error. */
export function readFilter(given: unknown, place: string): Filter {
  const isSplit = typeof given === 'object' && !Array.isArray(given) && !types.isRegExp(given);
  const { include, exclude } = (isSplit ? Object(given) : { include: given }) as Partial<Filter>;
  const listOf = (patterns: unknown): Pattern[] =>
    [patterns ?? []].flat().map((it: unknown) => {
      // These flags would make a test depend on the one before it.
      if (types.isRegExp(it)) return new RegExp(it.source, it.flags.replace(/[gy]/g, ''));
      if (typeof it === 'string') return it;
      throw plainError(`${place} has ${show(it)}. Give a string, a RegExp or a list of them.`);
    });
  return { include: listOf(include), exclude: listOf(exclude) };
}

/** A glob may start at any of `folders`. A string also stands for the id that it spells. */
export function withoutGlobs(filter: Filter, folders: readonly string[]): Filter<RegExp> {
  const compile = (pattern: Pattern): RegExp[] => {
    if (typeof pattern !== 'string') return [pattern];
    const { makeRe } = require('picomatch') as typeof import('picomatch');
    const glob = withSlashes(pattern);
    const starts = pattern.startsWith('**') || isAbsolute(pattern) ? [] : folders;
    const globs = [glob, ...starts.map((it) => posix.join(escaped(withSlashes(it)), glob))];
    return [new RegExp(`^${escaped(glob)}$`), ...globs.map((it) => makeRe(it, { dot: true }))];
  };
  return { include: filter.include.flatMap(compile), exclude: filter.exclude.flatMap(compile) };
}

/** Escapes what has a meaning in a glob or in a RegExp. */
export function escaped(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
}
