import { sharedByCopies } from './shared';

/** The text of each of our errors, without the plugin's name in front. */
const details = sharedByCopies('errorDetails', () => new WeakMap<object, string>());

/**
 * Reports bad input. `detail` gives the cause, then the remedy. It is a plain Error, since a
 * persistent cache cannot store a subclass.
 */
export function problem(plugin: string, detail: string): Error {
  const error = new Error(`[${plugin}] ${detail}`);
  details.set(error, detail);
  // Read by bundlers: the message is all that a user needs.
  return Object.assign(error, { hideStack: true });
}

/** Reports what a plugin's own code threw, be it an Error or not, and where. */
export function failure(plugin: string, place: string, thrown: unknown): Error {
  const { message, stack } = Object(thrown) as { message?: unknown; stack?: unknown };
  const detail = details.get(thrown as object);
  const text = [detail, message, thrown].find((it) => typeof it === 'string') ?? describe(thrown);
  const error = problem(plugin, `${place} failed: ${text}`);
  if (typeof stack !== 'string' || (thrown as { hideStack?: boolean }).hideStack) return error;
  const frames = stack.split('\n').filter((line) => /^\s+at /.test(line));
  return Object.assign(error, { hideStack: false, stack: [String(error), ...frames].join('\n') });
}

/** The message of a build's error with the module that it is about, for another build to show. */
export function withModule({
  message,
  module,
}: Error & { module?: { resource?: string } | null }): string {
  return module?.resource ? `${module.resource}: ${message}` : message;
}

/** A short rendering of a value, for a message. */
export function describe(value: unknown): string {
  const { inspect } = process.getBuiltinModule('node:util');
  return inspect(value, { depth: 1, breakLength: Infinity, maxStringLength: 200 });
}

/** The name of a class, or of an instance's class. */
export function nameOf(subject: object): string {
  const type: unknown = typeof subject === 'function' ? subject : subject.constructor;
  return (typeof type === 'function' && type.name) || 'anonymous';
}
