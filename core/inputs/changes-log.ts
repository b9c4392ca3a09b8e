/** Says in the verbose log why a start is cold. Its file decides nothing else. */
import type { Caches } from '../bundler/caches';
import type { HostCompiler } from '../bundler/host';
import { readCacheFile, writeCacheFile } from '../helpers/cache-files';
import type { Hashes } from './types';

const MOST_NAMED = 10;

/** `now` has the inputs of each instance, by the name that it has in the cache. */
export function logChanges(
  compiler: HostCompiler,
  caches: Caches,
  now: Record<string, Hashes>,
): void {
  const path = caches.ownFile('ploadin-inputs');
  if (path === undefined) return;
  const saved = Object(readCacheFile(path)) as Partial<typeof now>;
  if (JSON.stringify(saved) === JSON.stringify(now)) return;
  for (const [owner, hashes] of Object.entries(now)) {
    const before = Object(saved[owner] ?? hashes) as Hashes;
    const changed = Object.keys({ ...before, ...hashes }).filter((it) => before[it] !== hashes[it]);
    if (changed.length === 0) continue;
    const more = changed.length > MOST_NAMED ? [`${changed.length - MOST_NAMED} more`] : [];
    const list = [...changed.slice(0, MOST_NAMED), ...more].join(', ');
    compiler
      .getInfrastructureLogger(owner.split('#')[0]!)
      .log(`Modules are built again, because this has changed since the last start: ${list}.`);
  }
  writeCacheFile(path, now);
}
