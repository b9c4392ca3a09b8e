import { sep } from 'node:path';

/** On Windows, the cache of rspack 1.7 gives paths back with slashes. */
export function withNativeSeparators(path: string): string {
  return sep === '/' ? path : path.replaceAll('/', sep);
}
