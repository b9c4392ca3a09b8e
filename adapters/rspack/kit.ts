import { readdir } from 'node:fs/promises';
import { setTimeout } from 'node:timers/promises';
import type { KitBundler } from '../../core/testing/types';
import { isAtLeast } from '../../core/values';

const POLL_MS = 20;
/** How long to wait for a write to begin at all. */
const EMPTY_POLLS = 10;
const MOST_POLLS = 250;

export function rspackKit(exports: KitBundler['exports']): KitBundler {
  const isVersion2 = isAtLeast(exports.rspackVersion as string, '2');
  return {
    name: 'rspack',
    exports,
    withCache(config, directory) {
      const cache = !!directory && {
        type: 'persistent',
        storage: { type: 'filesystem', directory },
      };
      if (isVersion2) return { ...config, cache };
      const experiments = { ...(config.experiments as object), cache };
      return { ...config, cache: Boolean(cache), experiments };
    },
    cacheWritten: (folder) => waitUntilQuiet(folder, isVersion2 ? 2 : 4),
  };
}

/** After `close`, rspack 1.7 goes on writing its cache and 2.3 its index, with no event at the end. */
async function waitUntilQuiet(folder: string, quietPolls: number): Promise<void> {
  let last = '';
  for (let poll = 0, quiet = 0; poll < MOST_POLLS && quiet < quietPolls; poll++) {
    await setTimeout(POLL_MS);
    const listing = (await readdir(folder, { recursive: true }).catch(() => [])).join();
    quiet =
      (listing || poll >= EMPTY_POLLS) && listing === last && !listing.includes('.lock')
        ? quiet + 1
        : 0;
    last = listing;
  }
}
