import { readdir } from 'node:fs/promises';
import { setTimeout } from 'node:timers/promises';
import type { HostCompiler } from '../../../core/bundler/host';
import type { KitBundler } from './types';
import { isPlugAndPlay } from '../workspace/temporary';
import { isAtLeast } from '../../../core/helpers/values';

const POLL_MS = 20;
/** How long to wait for a write to begin at all. */
const EMPTY_POLLS = 10;
/**
 * On Windows, rspack 1.7 can fail to save its cache and leave temporary files behind. If they have
 * not changed for this long, nothing is writing them.
 */
const ABANDONED_MS = process.platform === 'win32' ? 500 : Infinity;
const LONGEST_MS = 5000;

export function rspackKit(exports: KitBundler['exports']): KitBundler {
  const isVersion2 = isAtLeast(exports.rspackVersion as string, '2');
  return {
    name: 'rspack',
    exports,
    // rspack 2.3 turns this on by itself for modules only.
    loaderResolving: isPlugAndPlay ? { pnp: true } : {},
    withCache(config, choice) {
      const experiments = config.experiments as { cache?: unknown } | undefined;
      const own = (isVersion2 ? config.cache : experiments?.cache) as { type?: string } | undefined;
      const cache = typeof choice === 'object' && {
        ...(own?.type === 'persistent' && own),
        type: 'persistent',
        storage: { type: 'filesystem', directory: choice.folder },
      };
      if (isVersion2) return { ...config, cache: cache || Boolean(choice) };
      return {
        ...config,
        cache: Boolean(choice),
        experiments: { ...experiments, cache: cache || Boolean(choice) },
      };
    },
    shareProcess: keepChildrenOffDisk,
    cacheWritten: (folder) => waitUntilQuiet(folder, isVersion2 ? 2 : 4),
  };
}

/** Nothing waits for a child compiler's cache, and rspack 2.3 aborts if the next one meets it. */
function keepChildrenOffDisk(compiler: HostCompiler): void {
  compiler.hooks.compilation.tap('ploadin/testing', ({ hooks }) => {
    hooks.childCompiler.tap('ploadin/testing', ({ options }) => {
      const { experiments } = options as { experiments?: { cache?: unknown } };
      options.cache = false;
      if (experiments?.cache)
        Object.assign(options, { experiments: { ...experiments, cache: false } });
    });
  });
}

/** After `close`, rspack 1.7 goes on writing its cache and 2.3 its index, with no event at the end. */
async function waitUntilQuiet(folder: string, quietPolls: number): Promise<void> {
  const start = Date.now();
  let [last, since, quiet] = ['', start, 0];
  for (let poll = 0; quiet < quietPolls && Date.now() - start < LONGEST_MS; poll++) {
    await setTimeout(POLL_MS);
    const listing = (await readdir(folder, { recursive: true }).catch(() => [])).join();
    if (listing !== last) since = Date.now();
    const isWriting = /\.lock|\.temp[\\/]/.test(listing) && Date.now() - since < ABANDONED_MS;
    quiet = (listing || poll >= EMPTY_POLLS) && listing === last && !isWriting ? quiet + 1 : 0;
    last = listing;
  }
}
