import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { onTestFinished } from 'vitest';

/** A folder that is removed after the test. A concurrent one passes its own `onTestFinished`. */
export function scratchFolder(afterTest = onTestFinished) {
  const folder = mkdtempSync(join(tmpdir(), 'ploadin-scratch-'));
  afterTest(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

export const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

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
