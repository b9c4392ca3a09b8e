import type { Dependency } from '../bundler/dependencies';
import type { SourceMap } from '../bundler/loader-types';
import { readMap } from '../bundler/source-map';
import { digest } from '../helpers/digest';
import { describe, problem } from '../helpers/errors';
import { isPlainObject } from '../helpers/values';

/** The result of one call of a virtual module's callback. */
export interface Generated {
  readonly code: string | Buffer;
  readonly map?: SourceMap;
  /** Changes with the code. */
  readonly version: string;
  readonly dependencies: readonly Dependency[];
  readonly error?: Error;
  /** Set if a cached callback was skipped, so that only `version` is known. It runs the callback now. */
  readonly catchUp?: () => Promise<Generated>;
}

export type Code = Pick<Generated, 'code' | 'map' | 'version'>;

/** Stands in for code that derives from records until all other modules are built. */
export const PLACEHOLDER: Generated = { code: '', version: 'pending', dependencies: [] };

export function codeIn(result: unknown, plugin: string): Code {
  const given = isPlainObject(result) ? result : { code: result, map: undefined };
  const code = given.code instanceof Uint8Array ? Buffer.from(given.code) : given.code;
  if (typeof code !== 'string' && !Buffer.isBuffer(code)) {
    const remedy = "Return the module's code as a string, a Buffer or { code, map }.";
    throw problem(plugin, `it returned ${describe(result)}. ${remedy}`);
  }
  const map = readMap(given.map, plugin);
  return { code, map, version: digest(map ? digest(code) + JSON.stringify(map) : code) };
}
