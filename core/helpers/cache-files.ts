/** Files of our own in the folder of rspack's persistent cache. They come and go with that cache. */
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';

export function readCacheFile(path: string): string | undefined {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return undefined;
  }
}

/** Writes the whole file or nothing. Returns whether it was written. */
export function writeCacheFile(path: string, text: string): boolean {
  const draft = `${path}.${Math.random().toString(36).slice(2)}`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(draft, text);
    renameSync(draft, path);
    return true;
  } catch {
    // If this fails, rspack cannot write its cache there either.
    return false;
  }
}
