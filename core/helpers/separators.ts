import { sep } from 'node:path';

/** On Windows, the cache of rspack 1.7 gives paths back with slashes. */
export function withNativeSeparators(path: string): string {
  return sep === '/' ? path : path.replaceAll('/', sep);
}

/** What a resource is sorted by, so that the order is the same on Windows. */
export function rankOf(resource: string): string {
  return sep === '/' ? resource : resource.replace(/^[a-z]:(?=\\)/i, '').replaceAll(sep, '/');
}
