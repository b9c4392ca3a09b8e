import { types } from 'node:util';
import type { LoaderEntry } from '../bundler/loader-types';
import { describe, problem } from '../helpers/errors';
import { isPatterns, textFilter, type TextFilter } from '../helpers/text-filter';
import {
  checkOptions,
  expecting,
  FLAG,
  FUNCTION,
  text,
  type Expectation,
} from '../helpers/validate';
import { isEndless, isPlainObject, withoutUndefined } from '../helpers/values';
import { hasNoLoader, type LoaderMethods, type LoaderUse } from '../loader/run';
import { workerTransform, type WorkerPlugin } from '../workers/transform';
import { withoutGlobs } from './glob';
import { insertRule } from './rule-order';
import type { Rule } from './types';

/** The instance whose rule it is. */
export interface RulePlugin extends WorkerPlugin {
  readonly instance: LoaderMethods;
  asLoader(use: LoaderUse): LoaderEntry;
  askInEachBuild(isOutdated: NonNullable<Rule['isOutdated']>): LoaderUse['onRun'];
  contentCondition(filter: TextFilter): object;
  prepareForRule(rule: object, plugin: string): void;
}

const PATH_CONDITIONS = ['test', 'include', 'exclude', 'issuer'] as const;

const { isRegExp } = types;
const isCondition = (value: unknown): boolean =>
  Array.isArray(value)
    ? value.every(isCondition)
    : ['string', 'function'].includes(typeof value) || isRegExp(value) || isPlainObject(value);

const CONDITION = expecting('a RegExp, a string, a function or a list of them', isCondition);
const EXPECTED: Record<keyof Rule, Expectation> = {
  test: CONDITION,
  include: CONDITION,
  exclude: CONDITION,
  resourceQuery: CONDITION,
  issuer: CONDITION,
  dependency: CONDITION,
  issuerLayer: CONDITION,
  with: expecting(
    'an object, such as { type: "text" }',
    (it) => isPlainObject(it) && Object.values(it).every(isCondition),
  ),
  layer: expecting('the name of a layer', (it) => typeof it === 'string'),
  type: text('a module type, such as "asset/source"'),
  sideEffects: FLAG,
  generator: expecting('an object', isPlainObject),
  resolve: expecting('an object, such as { conditionNames }', isPlainObject),
  enforce: expecting('"pre" or "post"', (it) => it === 'pre' || it === 'post'),
  order: expecting('a number', Number.isFinite),
  code: expecting('a string or a RegExp, or a list of them', isPatterns),
  pitch: FLAG,
  isOutdated: FUNCTION,
  options: expecting('an object', (it) => typeof it === 'object' && it !== null),
  worker: expecting('a path or a URL', (it) => typeof it === 'string' || it instanceof URL),
};

export function addRule(plugin: RulePlugin, rule: Rule): void {
  const { name, instance } = plugin;
  validate(name, rule);
  const { code, order, pitch, options, worker, isOutdated, ...rest } = rule;
  const { context, options: config } = plugin.compiler;
  const native = withoutUndefined(rest);
  plugin.prepareForRule(native, name);
  for (const key of PATH_CONDITIONS)
    if (native[key]) native[key] = withoutGlobs(native[key], context, name);
  if (worker === undefined && !instance.loader && !instance.pitch) {
    const isForSettings =
      (code ?? isOutdated) === undefined &&
      ['type', 'sideEffects', 'generator', 'layer', 'resolve'].some((key) => key in native);
    if (!isForSettings) throw hasNoLoader(name);
    return insertRule(config.module.rules, { ...native, enforce: undefined }, order);
  }

  if (pitch === false && worker === undefined && !instance.loader) {
    throw problem(
      name,
      'A rule has "pitch: false", but the class has no loader(), so nothing would run. Define one, or remove the option.',
    );
  }

  const filter = code === undefined ? undefined : textFilter(code);
  const entry = plugin.asLoader({
    options,
    matches: filter?.matches,
    skipsPitch: pitch === false,
    fromSetup() {},
    ...(isOutdated && { onRun: plugin.askInEachBuild(isOutdated) }),
    isForAnyKind: !rule.test && !rule.with && !namesQueries(rule.resourceQuery),
    ...(worker !== undefined && workerTransform(plugin, worker)),
  });
  const use = [{ ...entry, ...(filter && plugin.contentCondition(filter)) }];
  insertRule(config.module.rules, { ...native, use }, order);
}

/**
 * Whether a condition picks certain queries, and so a kind of module. One that only asks if there is a
 * query does not.
 */
function namesQueries(condition: unknown): boolean {
  if (isPlainObject(condition)) return Object.values(condition).some(namesQueries);
  return isRegExp(condition) ? '?'.search(condition) < 0 : Boolean(condition);
}

export function hasFunctionAsCondition(rule: Rule): boolean {
  const holdsFunction = (value: unknown): boolean =>
    typeof value === 'function' ||
    ((Array.isArray(value) || isPlainObject(value)) && Object.values(value).some(holdsFunction));
  return holdsFunction([
    ...PATH_CONDITIONS.map((key) => rule[key]),
    rule.resourceQuery,
    rule.dependency,
    rule.issuerLayer,
    rule.with,
  ]);
}

function validate(plugin: string, rule: unknown): void {
  if (!isPlainObject(rule)) {
    throw problem(plugin, `build.rule() got ${describe(rule)}. Pass an object, such as { test }.`);
  }
  for (const [key, { wanted }] of Object.entries(EXPECTED)) {
    if (key !== 'options' && isEndless(rule[key]))
      throw problem(plugin, `The rule option "${key}" has a cycle. Give ${wanted}.`);
  }
  checkOptions(plugin, 'rule option', rule, EXPECTED);
  // rspack 1.7 and 2.3 ignore a `generator` that has no `type`.
  if (rule.generator && !rule.type)
    throw problem(
      plugin,
      'A rule has "generator" but no module type. Give it the "type" too, such as "asset/resource".',
    );
}
