/**
 * What rspack's persistent cache holds and does not tell, in a file beside it. The file has a random
 * token, which is a part of the cache's version. So if the file is lost or damaged, or if what it
 * notes no longer holds, the start is cold.
 */
import { dirname } from 'node:path';
import { pruneCacheFiles, readCacheFile, writeCacheFile } from '../../core/helpers/cache-files';

interface Notes {
  readonly token: string;
  /** The folders that the project was in when it used the cache. */
  readonly folders: readonly string[];
  /** The entries whose modules the cache may hold. */
  readonly entries: readonly string[];
  /** The names of the files of large records that its modules need. */
  readonly records: readonly string[];
  /** The paths that its resolutions depend on. */
  readonly paths: readonly [string, string][];
  /** Whether a plugin has asked that the next start resolve all imports again. */
  readonly resolvesAgain?: boolean;
}

export class CacheNotes {
  /** Whether the cache may hold modules of an earlier start. */
  isWarm = false;
  #notes: Notes = { token: '', folders: [], entries: [], records: [], paths: [] };
  #path: string | undefined;
  readonly #conditions: ((saved: Notes) => boolean)[] = [];

  get current(): Notes {
    return this.#notes;
  }

  /** The cache is used only if this gives true for the notes of the last start. */
  require(condition: (saved: Notes) => boolean): void {
    this.#conditions.push(condition);
  }

  /** Gives the token. */
  open(path: string, isReadOnly: boolean): string {
    const notes = readCacheFile(path) as Notes | undefined;
    this.isWarm = notes !== undefined && this.#conditions.every((it) => it(notes));
    this.#path = isReadOnly ? undefined : path;
    if (this.isWarm) this.#notes = notes!;
    else {
      if (!isReadOnly) pruneCacheFiles(dirname(path), () => false);
      this.dropCache();
    }
    return this.#notes.token;
  }

  update(changes: Partial<Notes>): void {
    const notes = { ...this.#notes, ...changes };
    if (JSON.stringify(notes) === JSON.stringify(this.#notes)) return;
    this.#notes = notes;
    if (this.#path) writeCacheFile(this.#path, notes);
  }

  /** Makes the next start cold, which rspack 1.7 has no way to do from a running build. */
  dropCache(): void {
    this.update({ token: `${Date.now()}${Math.random()}` });
  }
}
