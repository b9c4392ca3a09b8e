/**
 * rspack stores a marker once for each module that has it. So large records that many modules adopt
 * are kept once, in a file beside the cache, and their markers hold its name.
 */
import { basename, join } from 'node:path';
import { pruneCacheFiles, readCacheFile, writeCacheFile } from '../../core/helpers/cache-files';
import { digest } from '../../core/helpers/digest';
import { problem } from '../../core/helpers/errors';
import type { CacheNotes } from './cache-notes';

// Not in a folder, since rspack 1.7 deletes those that it does not know.
const PREFIX = 'ploadin-records-';
const LARGE = 2000;

type Records = readonly string[];

export class LargeRecords {
  /** Those that this compiler has read or written. */
  readonly #byName = new Map<string, WeakRef<Records>>();
  /** Those that the cache needs, until the first build has read them. */
  #ofLastStart = new Map<string, Records | undefined>();
  #hasWritten = false;

  constructor(
    private readonly caches: { readonly folder: string | undefined; readonly notes: CacheNotes },
  ) {
    caches.notes.require(({ records }) => {
      this.#ofLastStart = new Map(records.map((name) => [name, this.#load(name)]));
      return ![...this.#ofLastStart.values()].includes(undefined);
    });
  }

  /** The records, or the name of the file that has them. */
  encode(records: Records): Records | string {
    const { folder, notes } = this.caches;
    if (!folder || records.reduce((sum, it) => sum + it.length, 0) < LARGE) return records;
    const name = PREFIX + digest(JSON.stringify(records), 32);
    if (!this.#load(name) && !writeCacheFile(join(folder, name), records)) return records;
    this.#hasWritten = true;
    this.#byName.set(name, new WeakRef(records));
    notes.update({ records: [...new Set([...notes.current.records, name])] });
    return name;
  }

  read(encoded: Records | string, plugin: string): Records {
    if (typeof encoded !== 'string') return encoded;
    const records =
      this.#byName.get(encoded)?.deref() ?? this.#ofLastStart.get(encoded) ?? this.#load(encoded);
    if (records) return (this.#byName.set(encoded, new WeakRef(records)), records);
    this.caches.notes.dropCache();
    throw problem(
      plugin,
      "A file with some of this plugin's records was deleted from the cache while it was in use. Start the build again.",
    );
  }

  /** To be called when the records of all modules have been read. */
  forgetUnused(): void {
    this.#ofLastStart.clear();
    this.caches.notes.update({ records: [...this.#byName.keys()].sort() });
  }

  /** Deletes the files that no build has needed for long. */
  prune(): void {
    const isInUse = (path: string): boolean =>
      !basename(path).startsWith(PREFIX) || this.#byName.has(basename(path));
    if (this.#hasWritten) pruneCacheFiles(this.caches.folder!, isInUse);
  }

  #load(name: string): Records | undefined {
    return readCacheFile(join(this.caches.folder!, name)) as Records | undefined;
  }
}
