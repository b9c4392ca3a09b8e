import { readdir } from 'node:fs/promises';
import { setTimeout } from 'node:timers/promises';
import { keepOffDisk } from '../../../adapters/rspack/child-cache';
import type { NativeCompiler } from '../../../core/bundler/native';
import type { Config, KitBundler } from './types';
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

type DiskCache = { type?: string; version?: string; storage?: { directory?: string } };

export function rspackKit(exports: KitBundler['exports']): KitBundler {
  const isVersion2 = isAtLeast(exports.rspackVersion as string, '2');
  const diskCacheOf = (config: Config): DiskCache | undefined => {
    const holder = isVersion2 ? config : (config.experiments as Config | undefined);
    const cache = holder?.cache as DiskCache | undefined;
    return cache?.type === 'persistent' ? cache : undefined;
  };
  return {
    name: 'rspack',
    exports,
    // rspack 2.3 turns this on by itself for modules only.
    loaderResolving: isPlugAndPlay ? { pnp: true } : {},
    hasDiskCache: (config) => diskCacheOf(config) !== undefined,
    withCache(config, choice) {
      const experiments = config.experiments as Config | undefined;
      const own = diskCacheOf(config);
      const cache = typeof choice === 'object' && {
        ...own,
        type: 'persistent',
        // The place of the configuration's own cache tells caches apart too.
        ...(own?.storage?.directory && { version: `${own.version} ${own.storage.directory}` }),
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
    // rspack 2.3 says this once the garbage collector has freed the tap's callback.
    isUnanswered: ({ message }) => /\boneshot canceled\b/.test(message),
    cacheWritten: (folder) => waitUntilQuiet(folder, isVersion2 ? 2 : 4),
  };
}

function keepChildrenOffDisk(compiler: NativeCompiler): void {
  compiler.hooks.compilation.tap('ploadin/testing', ({ hooks }) => {
    hooks.childCompiler.tap('ploadin/testing', keepOffDisk);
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
