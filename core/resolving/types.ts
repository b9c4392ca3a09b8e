import type { Awaitable } from '../helpers/values';

/**
 * A new request, `{ external }` with a value as in `externals`, or `undefined` to leave the import
 * alone.
 */
export type Resolution = string | { external: string } | undefined;

/**
 * Decides where an import goes. `importer` is the path of the importing module. It is `undefined`
 * for an entry. For a module that `require.context` has found, it is the folder followed by a `*`.
 */
export type ResolveCallback = (found: {
  request: string;
  importer: string | undefined;
}) => Awaitable<Resolution | void>;
