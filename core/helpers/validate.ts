/** Checks the arguments and the options that users give. */
import { describe, problem } from './errors';
import { refuseUnknownKeys } from './suggest';
import { isPlainObject } from './values';

/** What an argument or an option takes. */
export interface Expectation {
  accepts(value: unknown): boolean;
  /** Completes the sentence "Pass …" or "Give …". */
  readonly wanted: string;
  /** An option always is. */
  readonly isOptional?: boolean;
}

type Method = (...args: never[]) => unknown;
type MethodsOf<Api> = { [Name in keyof Api as Api[Name] extends Method ? Name : never]: Api[Name] };

/** The parameters of every method of an API. */
export type Signatures<Api> = Record<keyof MethodsOf<Api>, readonly Expectation[]>;

export function expecting(wanted: string, accepts: Expectation['accepts']): Expectation {
  return { accepts, wanted };
}

/** For a value that is checked where it is used. */
export const ANYTHING = expecting('anything', () => true);
export const FUNCTION = expecting('a function', (it) => typeof it === 'function');
export const FLAG = expecting('true or false', (it) => typeof it === 'boolean');

export function text(wanted: string): Expectation {
  return expecting(wanted, (it) => typeof it === 'string' && it !== '');
}

export function object(example: string): Expectation {
  const wanted = `an object, such as ${example}`;
  return expecting(wanted, (it) => typeof it === 'object' && it !== null && !Array.isArray(it));
}

export function listOf(items: string, isItem: Expectation['accepts']): Expectation {
  return expecting(`a list of ${items}`, (it) => Array.isArray(it) && it.every(isItem));
}

export function optional(expectation: Expectation): Expectation {
  return { ...expectation, isOptional: true };
}

/** Refuses unknown keys and wrong values. `kind` is, say, "rule option". */
export function checkOptions(
  plugin: string,
  kind: string,
  given: object,
  expected: Readonly<Record<string, Expectation>>,
  labelOf = (key: string): string => `The ${kind} "${key}"`,
): void {
  refuseUnknownKeys(plugin, kind, given, Object.keys(expected));
  for (const [key, { accepts, wanted }] of Object.entries(expected)) {
    const value: unknown = Reflect.get(given, key);
    if (value !== undefined && !accepts(value))
      throw problem(plugin, `${labelOf(key)} is ${describe(value)}. Give ${wanted}.`);
  }
}

/** Has each method of `api` check its arguments. `prefix` stands before its name in messages. */
export function checkArguments<Api extends object>(
  plugin: string,
  prefix: string,
  api: Api,
  signatures: Signatures<Api>,
): Api {
  for (const [name, parameters] of Object.entries<readonly Expectation[]>(signatures)) {
    const method = Reflect.get(api, name) as (...args: unknown[]) => unknown;
    Reflect.set(api, name, (...given: unknown[]) =>
      method(...checked(plugin, `${prefix}${name}()`, parameters, given)),
    );
  }
  return api;
}

function checked(
  plugin: string,
  method: string,
  parameters: readonly Expectation[],
  given: unknown[],
): unknown[] {
  const values = isCalledForEach(given) ? given.slice(0, 1) : given;
  // Other values are what a timer or an event passes to any callback.
  const unused = values.slice(parameters.length).find(isPlainObject);
  if (unused && parameters.length > 0) {
    throw problem(
      plugin,
      `${method} got ${describe(unused)}, but has no options. Leave that argument out.`,
    );
  }
  return parameters.map(({ accepts, wanted, isOptional }, index) => {
    const value = values[index];
    if (isOptional && value == null) return undefined;
    if (accepts(value)) return value;
    throw problem(plugin, `${method} got ${describe(value)}. Pass ${wanted}.`);
  });
}

/** As in `names.forEach(remove)`, which passes an index and the list too. */
function isCalledForEach([item, key, list]: unknown[]): boolean {
  return Array.isArray(list) ? typeof key === 'number' : list instanceof Set && item === key;
}
