/**
 * A random text in a file beside rspack's cache, which is a part of that cache's version. A new one
 * drops the cache at the next start, which rspack 1.7 has no way to do from a running build. If the
 * file is lost, cut off or cannot be written, the start is cold.
 */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const FILE = 'ploadin-token';
const UUID_LENGTH = 36;

export function readToken(folder: string): string {
  try {
    const token = readFileSync(join(folder, FILE), 'utf8');
    return token.length === UUID_LENGTH ? token : renewToken(folder);
  } catch {
    return renewToken(folder);
  }
}

export function renewToken(folder: string): string {
  const token = crypto.randomUUID();
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, FILE), token);
  } catch {
    // Then rspack cannot write its cache there either.
  }
  return token;
}
