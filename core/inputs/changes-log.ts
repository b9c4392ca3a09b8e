/** Says in the verbose log why a start is cold. Its file decides nothing else. */
import type { Caches } from '../bundler/caches';
import type { NativeCompiler } from '../bundler/native';
import { readCacheFile, writeCacheFile } from '../helpers/cache-files';
import { GENERATION } from '../helpers/shared';
import type { Hashes } from './types';

/** Stands among an instance's inputs for all of its files and packages. */
export const ITS_CODE = 'its code';
const MOST_NAMED = 10;

interface Start {
  /** The inputs of each instance, by the name that it has in the cache. */
  readonly plugins: Partial<Record<string, Hashes>>;
  /** The files and packages of all instances. */
  readonly code: Hashes;
}

export function logChanges(compiler: NativeCompiler, caches: Caches, now: Start): void {
  const path = caches.ownFile(`ploadin-inputs-${GENERATION}`);
  if (path === undefined) return;
  const saved = readCacheFile(path) as Start | undefined;
  if (JSON.stringify(saved) === JSON.stringify(now)) return;
  for (const [owner, hashes] of Object.entries(now.plugins)) {
    const changed = differing(saved?.plugins[owner] ?? hashes!, hashes!).flatMap((it) =>
      it === ITS_CODE ? differing(saved!.code, now.code) : it,
    );
    if (changed.length === 0) continue;
    const more = changed.length > MOST_NAMED ? [`${changed.length - MOST_NAMED} more`] : [];
    const list = [...changed.slice(0, MOST_NAMED), ...more].join(', ');
    compiler
      .getInfrastructureLogger(owner.split('#')[0]!)
      .log(`Modules are built again, because this has changed since the last start: ${list}.`);
  }
  writeCacheFile(path, now);
}

function differing(before: Hashes, now: Hashes): string[] {
  return Object.keys({ ...before, ...now }).filter((label) => before[label] !== now[label]);
}
