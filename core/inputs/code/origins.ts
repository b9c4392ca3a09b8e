import { isAbsolute } from 'node:path';
import { fileURLToPath } from 'node:url';
import { callSites } from '../../helpers/call-sites';
import { sharedByCopies } from '../../helpers/shared';
import { attempt } from '../../helpers/values';

const DEEPEST = 200;
const origins = sharedByCopies('origins', () => new WeakMap<object, readonly string[]>());

/**
 * To be called in the base constructor. The stack then has the file of the class, and those of the
 * factory and the configuration that make the instance.
 */
export function noteOrigins(instance: object): void {
  const names = new Set(callSites(DEEPEST).flatMap((site) => site.getFileName() ?? []));
  origins.set(instance, [...names]);
}

/** The files that were running when an instance was made, innermost first. */
export function originsOf(instance: object): string[] {
  return origins.get(instance)!.flatMap((name) => fileOfScript(name) ?? []);
}

export function isInstance(value: object): boolean {
  return origins.has(value);
}

/** A script's name is a path, a URL that may have a query, or no file at all. */
export function fileOfScript(name: string): string | undefined {
  if (name.startsWith('file:')) return attempt(() => fileURLToPath(name));
  return isAbsolute(name) ? name : undefined;
}
