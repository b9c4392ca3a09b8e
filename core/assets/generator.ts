/** rspack does not show a module's `generator` options, so they are read from the rules. */
import type { HostCompiler } from '../bundler/host';
import { splitRequest } from '../bundler/request';

/** The options that decide an asset module's URL. A path is a template, or a function that gives one. */
export interface Generator {
  publicPath?: unknown;
  outputPath?: unknown;
  dataUrl?: unknown;
}

interface Rule extends Partial<Record<keyof typeof PARTS, unknown>> {
  readonly type?: string;
  readonly generator?: Generator;
  readonly rules?: unknown[];
  readonly oneOf?: unknown[];
}

/** The part of a resource that each condition tests. */
const PARTS = {
  test: 'path',
  include: 'path',
  resource: 'path',
  exclude: 'path',
  resourceQuery: 'query',
} as const;
/** Conditions on the import, which an asset no longer knows. */
const ON_IMPORTS = ['issuer', 'issuerLayer', 'dependency', 'mimetype', 'scheme', 'with'];

export function generatorOf({ options }: HostCompiler, resource: string): Generator {
  const { path, suffix } = splitRequest(resource);
  const parts = { path, query: suffix.replace(/#.*/s, '') };
  const applies = (rule: Rule): boolean =>
    (rule.generator !== undefined || !ON_IMPORTS.some((it) => it in rule)) &&
    Object.entries(PARTS).every(([key, part]) => {
      const condition = rule[key as keyof typeof PARTS];
      return !condition || matches(condition, parts[part]) !== (key === 'exclude');
    });
  const matching = (rules: unknown[] = [], limit = Infinity): Rule[] =>
    rules
      .filter((it): it is Rule => typeof it === 'object' && it !== null && applies(it))
      .slice(0, limit)
      .flatMap((rule) => [rule, ...matching(rule.rules), ...matching(rule.oneOf, 1)]);

  const rules = matching(options.module.rules);
  const type = rules.findLast((it) => it.type)?.type ?? 'asset/resource';
  const byType = options.module.generator ?? {};
  return Object.assign({}, byType.asset, byType[type], ...rules.map((it) => it.generator));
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
