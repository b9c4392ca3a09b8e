/** JSON files of our own beside a persistent cache. To lose or damage one costs only time. */
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { digest } from './digest';

/** Longer than a bundler keeps a cache that is not used. */
const DAYS_KEPT = 60;

/** Gives `undefined` if the file is missing or damaged. */
export function readCacheFile(path: string): unknown {
  try {
    const [hash, json = ''] = fs.readFileSync(path, 'utf8').split('\n');
    return hash === digest(json) ? JSON.parse(json) : undefined;
  } catch {
    return undefined;
  }
}

/** Writes the whole file or nothing. Returns whether it was written. */
export function writeCacheFile(path: string, content: unknown): boolean {
  const draft = `${path}.${Math.random().toString(36).slice(2)}`;
  try {
    fs.mkdirSync(dirname(path), { recursive: true });
    const json = JSON.stringify(content);
    fs.writeFileSync(draft, `${digest(json)}\n${json}`);
    fs.renameSync(draft, path);
    return true;
  } catch {
    // If this fails, the bundler cannot write its cache there either.
    return false;
  }
}

/** Deletes our files in a folder that have not been written for long, apart from those in use. */
export function pruneCacheFiles(folder: string, isInUse: (path: string) => boolean): void {
  try {
    const names = fs.readdirSync(folder).filter((name) => name.startsWith('ploadin-'));
    for (const path of names.map((name) => join(folder, name)).filter((it) => !isInUse(it)))
      if (Date.now() - fs.statSync(path).mtimeMs > DAYS_KEPT * 86_400_000) fs.rmSync(path);
  } catch {
    // Another process is doing the same.
  }
}
