/**
 * A virtual module has three names. Its `id` is the author's. Its `name` is the id under our scheme:
 * imports are sent there, and stamps and rules know it by that. Its `file` is where the bundler
 * takes it to be.
 */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { digest } from '../helpers/digest';

export const SCHEME = 'virtual';
const PREFIX = `${SCHEME}:`;
export const FILE_PREFIX = `${SCHEME}_`;
const LONGEST_FILE_NAME = 100;

/** With request syntax escaped. */
export function nameFor(id: string): string {
  // eslint-disable-next-line no-control-regex
  const escaped = id.replace(/[%!?#|\\\0-\x1f]/g, (character) => {
    return `%${character.charCodeAt(0).toString(16).padStart(2, '0')}`;
  });
  return escaped.startsWith(PREFIX) ? escaped : PREFIX + escaped;
}

/** A path in the folder that ends as the name does, and that no other name or real file has. */
export function fileFor(name: string, folder: string): string {
  const rest = name.slice(PREFIX.length);
  const safe = rest.replace(/[^\w.-]/g, '_').slice(-LONGEST_FILE_NAME);
  const plain = join(folder, FILE_PREFIX + safe);
  if (safe === rest && !existsSync(plain)) return plain;
  return join(folder, `${FILE_PREFIX}${digest(name, 8)}_${safe}`);
}
