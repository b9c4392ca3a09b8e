import { resolve, sep } from 'node:path';
import { problem } from '../helpers/errors';
import { lazy } from '../helpers/lazy';
import { escapeRegExp, isPlainObject } from '../helpers/values';
import { SCHEME } from '../virtual/id';

const picomatch = lazy<typeof import('picomatch')>('picomatch');

/** A condition with each glob in it as a RegExp, which a bundler can test natively. */
export function withoutGlobs(condition: unknown, context: string, plugin: string): unknown {
  const convert = (it: unknown): unknown => withoutGlobs(it, context, plugin);
  if (Array.isArray(condition)) return condition.map(convert);
  if (isPlainObject(condition) && !('glob' in condition)) {
    return Object.fromEntries(Object.entries(condition).map(([key, it]) => [key, convert(it)]));
  }
  if (typeof condition !== 'string' || !condition.includes('*')) return condition;
  try {
    return toRegExp(condition, context);
  } catch (thrown) {
    throw problem(
      plugin,
      `The glob "${condition}" is wrong: ${(thrown as Error).message}. Mend it, or give a RegExp.`,
    );
  }
}

function toRegExp(given: string, context: string): RegExp {
  const { scan, makeRe } = picomatch();
  // The context's own name is no pattern, whatever it holds.
  const fromContext = given.startsWith(context + sep) ? given.slice(context.length + 1) : given;
  const pattern = fromContext.replaceAll(sep, '/');
  const { base, glob, negated } = scan(pattern);
  if (negated) throw new Error('it starts with "!", for which a rule has "exclude"');
  const options = { dot: true, strictBrackets: true, debug: true, windows: sep !== '/' };
  const whole = makeRe(pattern, options);
  if (pattern.startsWith(`${SCHEME}:`)) return whole;

  // The pattern for what follows a folder, from its first separator on.
  const below = makeRe(`x/${glob}`, options).source.replace(/^\^\(\?:x/, '(?:');
  const folder = escapeRegExp(resolve(context, base).replace(/[\\/]$/, ''));
  // So that `**/node_modules/**` also holds for packages above the context.
  const outside = pattern.startsWith('**') ? `|(?!${folder}[\\\\/])[^\\\\/]*` : '';
  return new RegExp(`^(?:${folder}${outside})${below}`);
}
