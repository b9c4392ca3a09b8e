import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, problem } from '../../core/helpers/errors';
import { lazy } from '../../core/helpers/lazy';
import { suggest } from '../../core/helpers/suggest';
import type { ConfigSource, Patience } from './session/plan';
import type { Check, ConfigFactory } from './types';

export const KIT = 'ploadin/testing';
export const CHECKS: Check[] = ['build', 'repeatable', 'warm-cache', 'watch', 'bundlers-agree'];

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

export function readTimeout(timeout: unknown = 30_000): Patience {
  if (Number(timeout) > 0) return { limitMs: Number(timeout), setting: '"timeout"' };
  throw problem(KIT, `"timeout" is ${describe(timeout)}. Give milliseconds above 0.`);
}

export function readSwitch(option: string, given: unknown = true): boolean {
  if (typeof given === 'boolean') return given;
  throw problem(KIT, `"${option}" is ${describe(given)}. Give true or false.`);
}

export function readSkip(skip: unknown = [], who = KIT): ReadonlySet<Check> {
  const names = readList(who, 'skip', skip, 'names of checks', (it) => typeof it === 'string');
  const unknown = names.find((name) => !CHECKS.includes(name as Check)) as string | undefined;
  if (unknown === undefined) return new Set(names as Check[]);
  throw problem(who, `There is no check "${unknown}" to skip. ${suggest(unknown, CHECKS)}`);
}

/** Gives a test of whether a name is one of these names, globs or regular expressions. */
export function readIgnore(ignore: unknown = []): (name: string) => boolean {
  const isPattern = (it: unknown): boolean =>
    typeof it === 'string' ? it !== '' : typeof (it as RegExp | null)?.test === 'function';
  const patterns = readList(KIT, 'ignore', ignore, 'names, globs or RegExps', isPattern);
  const tests = (patterns as (string | RegExp)[]).map((pattern) => {
    if (typeof pattern !== 'string') return (name: string) => name.search(pattern) >= 0;
    const matches = picomatch()(pattern, { dot: true });
    return (name: string) => name === pattern || matches(name);
  });
  return (name) => tests.some((test) => test(name));
}

export function readList(
  who: string,
  option: string,
  given: unknown,
  wanted: string,
  isItem: (item: unknown) => boolean,
): unknown[] {
  if (Array.isArray(given) && given.every(isItem)) return given;
  throw problem(who, `"${option}" is ${describe(given)}. Give a list of ${wanted}.`);
}
