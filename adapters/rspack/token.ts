/**
 * A random text in a file beside rspack's cache, which is a part of that cache's version. A new one
 * drops the cache at the next start, which rspack 1.7 has no way to do from a running build. If the
 * file is lost, cut off or cannot be written, the start is cold.
 */
import { join } from 'node:path';
import { readCacheFile, writeCacheFile } from '../../core/helpers/cache-files';

const FILE = 'ploadin-token';
const UUID_LENGTH = 36;

export function readToken(folder: string): string {
  const token = readCacheFile(join(folder, FILE));
  return token?.length === UUID_LENGTH ? token : renewToken(folder);
}

export function renewToken(folder: string): string {
  const token = crypto.randomUUID();
  writeCacheFile(join(folder, FILE), token);
  return token;
}
