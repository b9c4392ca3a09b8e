import type { SourceMap } from '../bundler/loader-types';
import type { Awaitable } from '../helpers/values';
import type { ModuleRecord } from '../records/types';

/** Gives a virtual module's code. */
export type VirtualCallback<Data> = (source: {
  /** The id, as it was imported. */
  readonly id: string;
  /** The import's query with its `?`, or `''`. */
  readonly query: string;
  /** The instance's records of the whole build. Reading them makes the module a derived one. */
  readonly records: ModuleRecord<Data>[];
  /** Watches a file, a folder, a path that does not exist yet, or the folder of a glob. */
  readonly addDependency: (path: string | URL) => void;
}) => Awaitable<string | Buffer | { code: string | Buffer; map?: SourceMap | string | null }>;

/** What `virtual` takes besides. */
export interface VirtualOptions {
  /** Where the module seems to be: a path from the context, or a function of the id that gives one. */
  path?: string | ((id: string) => string);
}
