import { realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { problem } from '../helpers/errors';
import { lazy } from '../helpers/lazy';
import { escapeRegExp, isPlainObject } from '../helpers/values';
import { SCHEME } from '../virtual/id';

const picomatch = lazy<typeof import('picomatch')>('picomatch');

/** On Windows a backslash separates, but for one before a bracket that is closed in the same way. */
const ESCAPED_PAIR = /(\\[([{][^\\/]*\\[)\]}])/;

/**
 * A condition as a bundler can test it natively: each glob is a RegExp, and each path is whole.
 * Bundlers know a module by its real path, so that of a linked folder counts too.
 */
export function withoutGlobs(condition: unknown, context: string, plugin: string): unknown {
  const convert = (it: unknown): unknown => withoutGlobs(it, context, plugin);
  if (Array.isArray(condition)) return condition.map(convert);
  if (isPlainObject(condition) && !('glob' in condition)) {
    return Object.fromEntries(Object.entries(condition).map(([key, it]) => [key, convert(it)]));
  }
  if (typeof condition !== 'string' || condition === '') return condition;
  if (!condition.includes('*')) return toPrefixes(condition, context);
  try {
    return toRegExp(condition, context);
  } catch (thrown) {
    throw problem(
      plugin,
      `The glob "${condition}" cannot be used: ${(thrown as Error).message}. Correct it, or give a RegExp.`,
    );
  }
}

function toPrefixes(given: string, context: string): unknown {
  if (/^[a-z][\w+.-]+:/i.test(given)) return given;
  const end = /[\\/]$/.test(given) ? sep : '';
  const forms = formsOf(resolve(context, given));
  if (isAbsolute(given)) return [...new Set([given, ...forms.map((it) => it + end)])];
  // "src" is that folder or file, and not "src-old". It may also start a virtual module's id.
  return [given, new RegExp(`^(?:${forms.map(escapeRegExp).join('|')})(?:$|[\\\\/])`)];
}

/** A path as it is written, and as it is without links. */
function formsOf(path: string): string[] {
  return [...new Set([path, realPathOf(path)])];
}

function realPathOf(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    const parent = dirname(path);
    return parent === path ? path : join(realPathOf(parent), basename(path));
  }
}

function withSlashes(pattern: string): string {
  if (sep === '/') return pattern;
  const parts = pattern.split(ESCAPED_PAIR);
  return parts.map((part, index) => (index % 2 ? part : part.replaceAll(sep, '/'))).join('');
}

function toRegExp(given: string, context: string): RegExp {
  const { scan, makeRe } = picomatch();
  // The context's own name is no pattern, whatever it holds.
  const isInContext = given.replaceAll(sep, '/').startsWith(`${context.replaceAll(sep, '/')}/`);
  const pattern = withSlashes(isInContext ? given.slice(context.length + 1) : given);
  const { base, glob, negated } = scan(pattern);
  if (negated) throw new Error('it starts with "!", but a rule leaves files out with "exclude"');
  const options = { dot: true, strictBrackets: true, debug: true, windows: sep !== '/' };
  const whole = makeRe(pattern, options);
  if (pattern.startsWith(`${SCHEME}:`)) return whole;

  // The pattern for what follows a folder, from its first separator on.
  const below = makeRe(`x/${glob}`, options).source.replace(/^\^\(\?:x/, '(?:');
  const folders = formsOf(resolve(context, base.replace(/\\(.)/g, '$1')));
  const folder = `(?:${folders.map((it) => escapeRegExp(it.replace(/[\\/]$/, ''))).join('|')})`;
  // So that `**/node_modules/**` also holds for packages above the context.
  const outside = pattern.startsWith('**') ? `|(?!${folder}[\\\\/])[^\\\\/]*` : '';
  return new RegExp(`^(?:${folder}${outside})${below}`);
}
