import { readCacheFile, writeCacheFile } from '../../helpers/cache-files';
import { GENERATION } from '../../helpers/shared';
import { ensure } from '../../helpers/values';
import { scan, type Scan } from './scan';

/** The imports of files, by the hash of their content. To scan takes longer than all the rest. */
export class Scans {
  readonly #used = new Map<string, Scan>();
  #saved: Partial<Record<string, Scan>> | undefined;
  #hasNew = false;

  constructor(private readonly ownFile: (name: string) => string | undefined) {}

  of(hash: string, bytes: Buffer, isJsx: boolean): Scan {
    const path = this.#saved ? undefined : this.#path;
    const saved = (this.#saved ??= Object(path && readCacheFile(path)) as Record<string, Scan>);
    return ensure(this.#used, hash, () => {
      this.#hasNew ||= !saved[hash];
      return saved[hash] ?? scan(new TextDecoder().decode(bytes), isJsx);
    });
  }

  /** Keeps those that this start has used for the next. */
  save(): void {
    const path = this.#hasNew && this.#path;
    if (path) writeCacheFile(path, Object.fromEntries(this.#used));
    this.#hasNew = false;
  }

  get #path(): string | undefined {
    return this.ownFile(`ploadin-imports-${GENERATION}`);
  }
}
