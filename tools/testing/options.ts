import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { types } from 'node:util';
import { describe, problem } from '../../core/helpers/errors';
import { lazy } from '../../core/helpers/lazy';
import { suggest } from '../../core/helpers/suggest';
import { ANYTHING, expecting, FLAG, listOf, text } from '../../core/helpers/validate';
import { isPlainObject } from '../../core/helpers/values';
import type { ConfigSource, TimeLimits } from './session/plan';
import type { Check, ConfigFactory } from './types';

export const KIT = 'ploadin/testing';
export const CHECKS: Check[] = ['build', 'repeatable', 'warm-cache', 'watch', 'bundlers-agree'];

const COMMON = {
  files: ANYTHING,
  config: ANYTHING,
  timeout: expecting('milliseconds above 0', (it) => Number(it) > 0),
};
export const PROJECT_OPTIONS = { ...COMMON, folder: text('a path'), watch: FLAG, cache: FLAG };
export const CHECK_OPTIONS = {
  ...COMMON,
  edits: listOf('objects like "files"', isPlainObject),
  bundlers: listOf('bundlers', Boolean),
  skip: listOf('names of checks', (it) => typeof it === 'string'),
  ignore: listOf('names, globs or RegExps', (it) => text('').accepts(it) || types.isRegExp(it)),
};

const picomatch = lazy<typeof import('picomatch')>('picomatch');

/** The path of a `config` that names a module. */
export function moduleOf(config: unknown): string | undefined {
  const place = (config as URL | undefined)?.href ?? config;
  if (typeof place !== 'string') return undefined;
  return place.startsWith('file:') ? fileURLToPath(place) : resolve(place);
}

export function readConfig(config: unknown): ConfigSource {
  if (typeof config === 'function') return { factory: config as ConfigFactory };
  const module = moduleOf(config);
  if (module === undefined) {
    const remedy = 'Give the path or URL of a module, or a function that returns a configuration.';
    throw problem(KIT, `"config" is ${describe(config)}. ${remedy}`);
  }
  if (existsSync(module)) return { module };
  const remedy = 'Give a file URL, or a path from the working directory, with its extension.';
  throw problem(KIT, `"config" names ${module}, which does not exist. ${remedy}`);
}

export function limitsOf(timeout = 30_000): TimeLimits {
  return { limitMs: Number(timeout), setting: '"timeout"' };
}

export function readSkip(names: readonly string[] = [], who = KIT): ReadonlySet<Check> {
  const unknown = names.find((name) => !CHECKS.includes(name as Check));
  if (unknown === undefined) return new Set(names as Check[]);
  throw problem(who, `There is no check "${unknown}" to skip. ${suggest(unknown, CHECKS)}`);
}

/** Gives a test of whether a name is one of these names, globs or regular expressions. */
export function readIgnore(patterns: readonly (string | RegExp)[] = []): (name: string) => boolean {
  const tests = patterns.map((pattern) => {
    if (typeof pattern !== 'string') return (name: string) => name.search(pattern) >= 0;
    const matches = picomatch()(pattern, { dot: true });
    return (name: string) => name === pattern || matches(name);
  });
  return (name) => tests.some((test) => test(name));
}
