/** rspack does not show a module's `generator` options, so they are read from the rules. */
import type { NativeCompiler } from '../bundler/native';
import { splitRequest } from '../bundler/request';
import { withoutUndefined } from '../helpers/values';

/** The options that decide an asset module's URL. A path is a template, or a function that gives one. */
export interface Generator {
  publicPath?: unknown;
  outputPath?: unknown;
  dataUrl?: unknown;
}

interface Rule extends Partial<Record<keyof typeof PARTS | keyof Import, unknown>> {
  readonly type?: string;
  readonly generator?: Generator;
  readonly rules?: unknown[];
  readonly oneOf?: unknown[];
}

/** How a module was imported, in the words of a rule's conditions. */
export interface Import {
  readonly issuer?: string;
  readonly issuerLayer?: string;
  readonly dependency?: string;
}

interface Knowledge {
  findImport?(): Import | undefined;
  usesRuleGenerator?(type: string): boolean;
}

/** The part of a resource that each condition tests. */
const PARTS = {
  test: 'path',
  include: 'path',
  resource: 'path',
  exclude: 'path',
  resourceQuery: 'query',
} as const;
/** Conditions on the import. If that is not known, a rule counts as long as it has a `generator`. */
const ON_IMPORTS = ['issuer', 'issuerLayer', 'dependency', 'mimetype', 'scheme', 'with'];

export function generatorOf(
  { options }: NativeCompiler,
  resource: string,
  known: Knowledge = {},
): Generator {
  const { path, suffix } = splitRequest(resource);
  const parts = { path, query: suffix.replace(/#.*/s, '') };
  const fitsImport = (rule: Rule, key: keyof Import): boolean => {
    const text = known.findImport?.()?.[key];
    return text === undefined ? rule.generator !== undefined : matches(rule[key], text);
  };
  const applies = (rule: Rule): boolean =>
    Object.entries(PARTS).every(([key, part]) => {
      const condition = rule[key as keyof typeof PARTS];
      return !condition || matches(condition, parts[part]) !== (key === 'exclude');
    }) && (ON_IMPORTS as (keyof Import)[]).every((key) => !rule[key] || fitsImport(rule, key));
  const matching = (rules: unknown[] = [], limit = Infinity): Rule[] =>
    rules
      .filter((it): it is Rule => typeof it === 'object' && it !== null && applies(it))
      .slice(0, limit)
      .flatMap((rule) => [rule, ...matching(rule.rules), ...matching(rule.oneOf, 1)]);

  const rules = matching(options.module.rules);
  const type = rules.findLast((it) => it.type)?.type ?? 'asset/resource';
  const byType = options.module.generator ?? {};
  const ofRules = (known.usesRuleGenerator?.(type) ?? true) ? rules.map((it) => it.generator) : [];
  const layers = [byType.asset, byType[type], ...ofRules];
  return Object.assign({}, ...layers.map((it) => withoutUndefined(Object(it))));
}

function matches(condition: unknown, text: string): boolean {
  if (typeof condition === 'string') return text.startsWith(condition);
  if (typeof condition === 'function') return Boolean(condition(text));
  if (condition instanceof RegExp) return text.search(condition) >= 0;
  if (Array.isArray(condition)) return condition.some((it) => matches(it, text));
  const { and = [], or, not } = condition as { and?: unknown[]; or?: unknown; not?: unknown };
  return (
    and.every((it) => matches(it, text)) &&
    (!or || matches(or, text)) &&
    !(not && matches(not, text))
  );
}
