import { utimesSync } from 'node:fs';

// No whole second: rspack 2.3's watcher would assume a coarse clock, and rebuild again and again
// while the folders are new.
const LONG_AGO = 1e9 + 0.123;

/** Makes a path older than any build, so that no cache or watcher takes it for changed. */
export function backdate(path) {
  utimesSync(path, LONG_AGO, LONG_AGO);
}
