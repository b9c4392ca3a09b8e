import { types } from 'node:util';
import type { LoaderEntry } from '../bundler/loader-types';
import { describe, problem } from '../helpers/errors';
import { refuseUnknownKeys } from '../helpers/suggest';
import { textFilter, type TextFilter } from '../helpers/text-filter';
import { isPlainObject } from '../helpers/values';
import { hasNoLoader, type LoaderMethods, type LoaderUse } from '../loader/run';
import { workerTransform, type WorkerPlugin } from '../workers/transform';
import { withoutGlobs } from './glob';
import type { Rule } from './types';

/** The instance whose rule it is. */
export interface RulePlugin extends WorkerPlugin {
  readonly instance: LoaderMethods;
  asLoader(use: LoaderUse): LoaderEntry;
  contentCondition(filter: TextFilter): object;
}

const PATH_CONDITIONS = ['test', 'include', 'exclude', 'issuer'] as const;

const { isRegExp } = types;
const isCondition = (value: unknown): boolean =>
  Array.isArray(value)
    ? value.every(isCondition)
    : ['string', 'function'].includes(typeof value) || isRegExp(value) || isPlainObject(value);

type Expectation = [isValid: (value: unknown) => boolean, wanted: string];
const CONDITION: Expectation = [isCondition, 'a RegExp, a string, a function or a list of them'];
const EXPECTED: Record<keyof Rule, Expectation> = {
  test: CONDITION,
  include: CONDITION,
  exclude: CONDITION,
  resourceQuery: CONDITION,
  issuer: CONDITION,
  dependency: CONDITION,
  type: [(value) => typeof value === 'string', 'a module type, such as "asset/source"'],
  sideEffects: [(value) => typeof value === 'boolean', 'true or false'],
  generator: [isPlainObject, 'an object'],
  enforce: [(value) => value === 'pre' || value === 'post', '"pre" or "post"'],
  code: [(value) => typeof value === 'string' || isRegExp(value), 'a string or a RegExp'],
  options: [(value) => typeof value === 'object' && value !== null, 'an object'],
  worker: [(value) => typeof value === 'string' || value instanceof URL, 'a path or a URL'],
};

export function addRule(plugin: RulePlugin, rule: Rule): void {
  const { name, instance } = plugin;
  validate(name, rule);
  const { code, options, worker, ...rest } = rule;
  const { context, options: config } = plugin.compiler;
  const native: Record<string, unknown> = Object.fromEntries(
    Object.entries(rest).filter(([, value]) => value !== undefined),
  );
  for (const key of PATH_CONDITIONS)
    if (native[key]) native[key] = withoutGlobs(native[key], context, name);
  if (worker === undefined && !instance.loader && !instance.pitch) {
    const isForSettings =
      code === undefined && ['type', 'sideEffects', 'generator'].some((key) => key in native);
    if (!isForSettings) throw hasNoLoader(name);
    return void config.module.rules.push({ ...native, enforce: undefined });
  }

  const filter = code === undefined ? undefined : textFilter(code);
  const entry = plugin.asLoader({
    options,
    matches: filter?.matches,
    fromSetup() {},
    isForAnyKind: !rule.test && !rule.resourceQuery,
    ...(worker !== undefined && workerTransform(plugin, worker)),
  });
  config.module.rules.push({
    ...native,
    use: [{ ...entry, ...(filter && plugin.contentCondition(filter)) }],
  });
}

export function hasFunctionAsCondition(rule: Rule): boolean {
  const holdsFunction = (value: unknown): boolean =>
    typeof value === 'function' ||
    ((Array.isArray(value) || isPlainObject(value)) && Object.values(value).some(holdsFunction));
  return holdsFunction([
    ...PATH_CONDITIONS.map((key) => rule[key]),
    rule.resourceQuery,
    rule.dependency,
  ]);
}

function validate(plugin: string, rule: unknown): void {
  if (!isPlainObject(rule)) {
    throw problem(plugin, `build.rule() got ${describe(rule)}. Pass an object, such as { test }.`);
  }
  refuseUnknownKeys(plugin, 'rule option', rule, Object.keys(EXPECTED));
  for (const [key, [isValid, wanted]] of Object.entries(EXPECTED)) {
    if (rule[key] === undefined || isValid(rule[key])) continue;
    throw problem(plugin, `The rule option "${key}" is ${describe(rule[key])}. Give ${wanted}.`);
  }
  // rspack 1.7 and 2.3 ignore a `generator` that has no `type`.
  if (rule.generator && !rule.type)
    throw problem(
      plugin,
      'A rule has "generator" but no module type. Give it the "type" too, such as "asset/resource".',
    );
}
