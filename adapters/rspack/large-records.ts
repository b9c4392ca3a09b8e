/**
 * rspack stores a marker once for each module that has it. So large records that many modules adopt
 * are kept once, in a file beside the cache, and their markers hold its name.
 */
import { readdirSync, rmSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { digest } from '../../core/helpers/digest';
import { problem } from '../../core/helpers/errors';
import { readCacheFile, writeCacheFile } from '../../core/helpers/cache-files';

// Not in a folder, since rspack 1.7 deletes those that it does not know.
const PREFIX = 'ploadin-records-';
const LARGE = 2000;
/** Longer than rspack keeps a cache that is not used. */
const DAYS_KEPT = 60;

type Records = readonly string[];

export class LargeRecords {
  readonly #byName = new Map<string, WeakRef<Records>>();
  #hasWritten = false;

  constructor(private readonly caches: { readonly folder: string | undefined }) {}

  /** The records, or the name of the file that has them. */
  encode(records: Records): Records | string {
    const { folder } = this.caches;
    if (!folder || records.reduce((sum, it) => sum + it.length, 0) < LARGE) return records;
    const text = JSON.stringify(records);
    const name = digest(text, 32);
    const path = join(folder, PREFIX + name);
    if (readCacheFile(path) !== text && !writeCacheFile(path, text)) return records;
    this.#hasWritten = true;
    this.#remember(path, name, records);
    return name;
  }

  read(encoded: Records | string, plugin: string): Records {
    if (typeof encoded !== 'string') return encoded;
    const known = this.#byName.get(encoded)?.deref();
    if (known) return known;
    const path = join(this.caches.folder!, PREFIX + encoded);
    const text = readCacheFile(path);
    if (text !== undefined && digest(text, 32) === encoded)
      return this.#remember(path, encoded, JSON.parse(text));
    const remedy = `Delete the cache in ${this.caches.folder}, and build again.`;
    throw problem(
      plugin,
      `A file that holds some of this plugin's records is missing from the cache. ${remedy}`,
    );
  }

  /** Deletes the files that no build has used for long. */
  prune(): void {
    if (!this.#hasWritten) return;
    const folder = this.caches.folder!;
    try {
      const names = readdirSync(folder).filter((name) => name.startsWith(PREFIX));
      for (const path of names.map((name) => join(folder, name)))
        if (Date.now() - statSync(path).mtimeMs > DAYS_KEPT * 86_400_000) rmSync(path);
    } catch {
      // Another process is doing the same.
    }
  }

  #remember(path: string, name: string, records: Records): Records {
    this.#byName.set(name, new WeakRef(records));
    try {
      utimesSync(path, new Date(), new Date());
    } catch {
      // Nothing is pruned from a cache that cannot be written.
    }
    return records;
  }
}
