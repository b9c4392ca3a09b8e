import { inspect } from 'node:util';

/** The name under which the parts that all wrapped plugins share appear in messages. */
export const COMPAT = 'ploadin/compat';

/** What a hook has thrown, by the error that reports it. */
const causes = new WeakMap<object, Error>();

/** An error whose message is all that a user needs. */
export function plainError(message: string): Error {
  return Object.assign(new Error(message), { hideStack: true });
}

export function show(value: unknown): string {
  return inspect(value, { depth: 0, breakLength: Infinity, maxStringLength: 200 });
}

export function unsupported(
  what: string,
  remedy = 'Turn off the feature that needs it, or use a plugin for this bundler.',
): Error {
  return plainError(`${what} is not supported by ${COMPAT}. ${remedy}`);
}

/** Gives an object members that fail by their names when they are read, and that a copy leaves out. */
export function withUnsupported<Target extends object>(
  target: Target,
  names: readonly string[],
  describe: (name: string) => string,
): Target {
  for (const name of names) {
    const get = (): never => {
      throw unsupported(describe(name));
    };
    Object.defineProperty(target, name, { get });
  }
  return target;
}

/** Says whose hook has failed. An error that has come out of another hook keeps its names. */
export function hookFailure(plugin: string, hook: string, thrown: unknown): Error {
  if (causes.has(thrown as object)) return thrown as Error;
  const { message = thrown, stack, hideStack } = Object(thrown) as Record<string, unknown>;
  const error = new Error(`The hook ${hook} of "${plugin}" failed: ${String(message)}`);
  const facts = { code: 'PLUGIN_ERROR', plugin, hook };
  causes.set(error, Object.assign(new Error(String(message), { cause: thrown }), facts));
  return Object.assign(error, { stack: stack ?? error.stack, hideStack });
}

/** An error as Rollup would hand it to `buildEnd`. */
export function forHooks(error: unknown): unknown {
  return causes.get(error as object) ?? error;
}
