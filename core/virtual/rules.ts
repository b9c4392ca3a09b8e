/** The bundler matches rules against a virtual module's file. This makes them know its name too. */
import { types } from 'node:util';
import { isPlainObject } from '../helpers/values';
import { FILE_PREFIX, SCHEME } from './id';

type Fields = Record<string, unknown>;
type NameOf = (file: string) => string | undefined;

const PATH_CONDITIONS = ['test', 'include', 'exclude', 'resource', 'realResource', 'issuer'];
/** Any of these says what kind of module a rule is for. */
const KIND_CONDITIONS = [
  ...['test', 'resource', 'realResource', 'resourceQuery', 'resourceFragment', 'glob'],
  ...['scheme', 'dependency', 'mimetype', 'with', 'assert'],
];
// Tested natively first, so that no other module's path crosses into JavaScript.
const MAY_BE_VIRTUAL = new RegExp(FILE_PREFIX);
const HAS_NO_EXTENSION = new RegExp(`${FILE_PREFIX}[\\w-]*$`);

/** Returns copies: a config's rules may be frozen, or shared with another compiler. */
export function withVirtualNames(
  rules: readonly unknown[],
  nameOf: NameOf,
  isAsked = false,
): unknown[] {
  return rules.map((rule) => {
    if (!isPlainObject(rule)) return rule;
    const copy = { ...rule };
    for (const key of PATH_CONDITIONS) if (rule[key]) copy[key] = widen(rule[key], nameOf);
    if (takesOurScheme(rule.scheme)) Object.assign(copy, byScheme(copy, nameOf));
    const asks = isAsked || KIND_CONDITIONS.some((key) => rule[key]) || namesOne(rule.include);
    if (!asks && takesWhatIsNoScript(rule)) {
      const isScript = { and: [HAS_NO_EXTENSION, (path: string) => nameOf(path) !== undefined] };
      copy.exclude = copy.exclude ? { or: [copy.exclude, isScript] } : isScript;
    }
    for (const key of ['rules', 'oneOf']) {
      if (Array.isArray(rule[key])) copy[key] = withVirtualNames(rule[key], nameOf, asks);
    }
    return copy;
  });
}

/** A condition that also holds for a file if it holds for the name. */
function widen(condition: unknown, nameOf: NameOf): unknown {
  if (Array.isArray(condition)) return condition.map((it) => widen(it, nameOf));
  if (isPlainObject(condition)) {
    const isLogic = (key: string): boolean => ['and', 'or', 'not'].includes(key);
    return Object.fromEntries(
      Object.entries(condition).map(([key, it]) => [key, isLogic(key) ? widen(it, nameOf) : it]),
    );
  }
  const holds = testOf(condition);
  if (!holds) return condition;
  const holdsForName = (path: string): boolean => {
    const name = nameOf(path);
    return name !== undefined && holds(name);
  };
  if (typeof condition === 'function') return (path: string) => holds(path) || holdsForName(path);
  return { or: [condition, { and: [MAY_BE_VIRTUAL, holdsForName] }] };
}

function testOf(condition: unknown): ((path: string) => boolean) | undefined {
  if (typeof condition === 'function') return (path) => Boolean(condition(path));
  if (types.isRegExp(condition)) return (path) => path.search(condition) >= 0;
  if (typeof condition === 'string') return (path) => path.startsWith(condition);
  return undefined;
}

function takesOurScheme(scheme: unknown): boolean {
  const takes = (value: string): boolean => [scheme].flat().some((it) => testOf(it)?.(value));
  return takes(SCHEME) && !takes('');
}

/** rspack 1.7 and 2.3 give the file no scheme. */
function byScheme({ scheme, resource = /^/ }: Fields, nameOf: NameOf): Fields {
  const hasScheme = widen(/^[a-z][a-z\d+-]+:/i, nameOf);
  return { scheme: { or: [scheme, /^$/] }, resource: { and: [resource, hasScheme] } };
}

function namesOne(include: unknown): boolean {
  return [include].flat().some((it) => typeof it === 'function' || String(it).includes('virtual'));
}

/** A catch-all for files, as react-scripts has. It would take an id that has no extension. */
function takesWhatIsNoScript({ type, exclude }: Fields): boolean {
  const leavesScripts = [exclude].flat().some((it) => types.isRegExp(it) && testOf(it)!('/a.js'));
  return leavesScripts || String(type).startsWith('asset');
}
