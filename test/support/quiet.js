import { readdir } from 'node:fs/promises';
import { setTimeout } from 'node:timers/promises';

/** rspack goes on writing its cache after it has closed, and has no event for the end. */
export async function untilQuiet(folder) {
  for (let last, quiet = 0, polls = 0; polls < 250; polls++) {
    await setTimeout(20);
    const listing = (await readdir(folder, { recursive: true }).catch(() => [])).join();
    // A write that has failed leaves its files.
    const needed = /\.lock|\.temp[\\/]/.test(listing) ? 20 : 3;
    quiet = listing === last ? quiet + 1 : 0;
    if (quiet >= needed) return;
    last = listing;
  }
}
