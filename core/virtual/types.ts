import type { SourceMap } from '../bundler/loader-types';
import type { JsonValue } from '../bundler/types';
import type { Awaitable } from '../helpers/values';
import type { RecordReader } from '../coordinator/types';
import type { ModuleRecord } from '../records/types';

/** What the callback of a virtual module gets. */
export interface VirtualContext<Data = JsonValue> extends RecordReader<Data> {
  /** The id, as it was imported. */
  readonly id: string;
  /** The import's query with its `?`, or an empty string. */
  readonly query: string;
  /**
   * The plugin's records of the whole build. Reading them too early throws, and the callback is
   * called again later. Do not catch that error, and read `records` before any side effect.
   */
  readonly records: ModuleRecord<Data>[];
  /**
   * Starts a watch build when this path changes. It takes a file, a folder, a glob, or a path that
   * does not exist yet.
   */
  readonly addDependency: (path: string | URL) => void;
}

/** Returns the code of a virtual module. */
export type VirtualCallback<Data = JsonValue> = (
  source: VirtualContext<Data>,
) => Awaitable<string | Buffer | { code: string | Buffer; map?: SourceMap | string | null }>;

/** The options of `build.virtual`. */
export interface VirtualOptions {
  /**
   * The path at which rules and loaders see the module, relative to the project's folder. No real
   * file may be there. For a family of modules, give a function from the id to the path.
   */
  path?: string | ((id: string) => string);
  /**
   * A text that is in the file name of each path that a `path` function gives. With it, rspack keeps
   * other imports out of JavaScript.
   */
  marker?: string;
  /**
   * With `true`, the callback runs again only when one of its dependencies, the records that it
   * read or the plugin's cache key has changed.
   */
  cache?: boolean;
}
