import { inspect } from 'node:util';

/** The name under which the parts that all wrapped plugins share appear in messages. */
export const COMPAT = 'ploadin/compat';

/** An error whose message is all that a user needs. */
export function plainError(message: string): Error {
  return Object.assign(new Error(message), { hideStack: true });
}

export function show(value: unknown): string {
  return inspect(value, { depth: 0, breakLength: Infinity, maxStringLength: 200 });
}

export function unsupported(what: string): Error {
  return plainError(
    `${what} is not supported by ${COMPAT}. Turn off the feature that needs it, or use a plugin for this bundler.`,
  );
}

/** Says whose hook has thrown, where the bundler's message would name only the shared part. */
export function hookFailure(plugin: string, hook: string, thrown: unknown): Error {
  const { message = thrown, stack, hideStack } = Object(thrown) as Record<string, unknown>;
  const error = new Error(`The hook ${hook} of "${plugin}" threw: ${String(message)}`);
  return Object.assign(error, { stack: stack ?? error.stack, hideStack });
}
