import { readdir } from 'node:fs/promises';
import { setTimeout } from 'node:timers/promises';
import type { KitBundler } from '../../core/testing/types';
import { isAtLeast } from '../../core/values';

const POLL_MS = 20;
const QUIET_POLLS = 4;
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
    cacheWritten: isVersion2 ? undefined : waitUntilQuiet,
  };
}

/** rspack 1.7 goes on writing its cache after `close`, and has no event for when it is done. */
async function waitUntilQuiet(folder: string): Promise<void> {
  let last = '';
  for (let poll = 0, quiet = 0; poll < MOST_POLLS && quiet < QUIET_POLLS; poll++) {
    await setTimeout(POLL_MS);
    const listing = (await readdir(folder, { recursive: true }).catch(() => [])).join();
    quiet = listing && listing === last && !listing.includes('.lock') ? quiet + 1 : 0;
    last = listing;
  }
}
