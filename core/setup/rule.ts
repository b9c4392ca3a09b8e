import { types } from 'node:util';
import type { LoaderEntry } from '../bundler/loader-types';
import { describe, problem } from '../helpers/errors';
import { refuseUnknownKeys } from '../helpers/suggest';
import { textFilter, type TextFilter } from '../helpers/text-filter';
import { isPlainObject } from '../helpers/values';
import { hasNoLoader, type LoaderMethods, type LoaderUse } from '../loader/run';
import { workerTransform, type WorkerPlugin } from '../workers/transform';
import type { Rule } from './types';

/** The instance whose rule it is. */
export interface RulePlugin extends WorkerPlugin {
  readonly instance: LoaderMethods;
  asLoader(use: LoaderUse): LoaderEntry;
  contentCondition(filter: TextFilter): object;
}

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
  enforce: [(value) => value === 'pre' || value === 'post', '"pre" or "post"'],
  code: [(value) => typeof value === 'string' || isRegExp(value), 'a string or a RegExp'],
  options: [(value) => typeof value === 'object' && value !== null, 'an object'],
  worker: [(value) => typeof value === 'string' || value instanceof URL, 'a path or a URL'],
};

export function addRule(plugin: RulePlugin, rule: Rule): void {
  const { name, instance } = plugin;
  validate(name, rule);
  const { code, options, worker, ...conditions } = rule;
  if (worker === undefined && !instance.loader && !instance.pitch) throw hasNoLoader(name);

  const filter = code === undefined ? undefined : textFilter(code);
  const entry = plugin.asLoader({
    options,
    matches: filter?.matches,
    fromSetup() {},
    isForAnyKind: !rule.test && !rule.resourceQuery,
    ...(worker !== undefined && workerTransform(plugin, worker)),
  });
  plugin.compiler.options.module.rules.push({
    ...Object.fromEntries(Object.entries(conditions).filter(([, value]) => value !== undefined)),
    use: [{ ...entry, ...(filter && plugin.contentCondition(filter)) }],
  });
}

export function hasFunctionAsCondition({ test, include, exclude, resourceQuery }: Rule): boolean {
  const holdsFunction = (value: unknown): boolean =>
    typeof value === 'function' ||
    ((Array.isArray(value) || isPlainObject(value)) && Object.values(value).some(holdsFunction));
  return holdsFunction([test, include, exclude, resourceQuery]);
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
}
