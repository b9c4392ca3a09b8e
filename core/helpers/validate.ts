import { describe, problem } from './errors';
import { isPlainObject } from './values';

/** What a public method takes in one place. */
export interface Parameter {
  accepts(value: unknown): boolean;
  /** Completes the sentence "Pass …". */
  readonly wanted: string;
  readonly isOptional?: boolean;
}

type Method = (...args: never[]) => unknown;
type MethodsOf<Api> = { [Name in keyof Api as Api[Name] extends Method ? Name : never]: Api[Name] };

/** The parameters of every method of an API. */
export type Signatures<Api> = Record<keyof MethodsOf<Api>, readonly Parameter[]>;

/** For a method that has a message of its own for a wrong value. */
export const ANYTHING: Parameter = { accepts: () => true, wanted: 'anything' };

export const FUNCTION: Parameter = {
  accepts: (value) => typeof value === 'function',
  wanted: 'a function',
};

export function text(wanted: string): Parameter {
  return { accepts: (value) => typeof value === 'string' && value !== '', wanted };
}

export function object(example: string): Parameter {
  return {
    accepts: (value) => typeof value === 'object' && value !== null && !Array.isArray(value),
    wanted: `an object, such as ${example}`,
  };
}

export function optional(parameter: Parameter): Parameter {
  return { ...parameter, isOptional: true };
}

/** Has each method of `api` check its arguments. `prefix` stands before its name in messages. */
export function checkArguments<Api extends object>(
  plugin: string,
  prefix: string,
  api: Api,
  signatures: Signatures<Api>,
): Api {
  for (const [name, parameters] of Object.entries<readonly Parameter[]>(signatures)) {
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
  parameters: readonly Parameter[],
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
