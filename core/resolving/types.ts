import type { Awaitable } from '../helpers/values';

/** A new request, an external, or `undefined` to leave the import alone. */
export type Resolution = string | { external: string } | undefined;

/** Answers for an import. An entry has no `importer`, and a member of a folder has `<folder>/*`. */
export type ResolveCallback = (found: {
  request: string;
  importer: string | undefined;
}) => Awaitable<Resolution | void>;
