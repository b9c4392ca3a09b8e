/**
 * Besides the author's id, a virtual module has an address, where imports are sent; a file, where
 * the bundler takes it to be; and a name, the id under our scheme, which rules may match.
 */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { digest } from '../helpers/digest';

export const SCHEME = 'virtual';
const PREFIX = `${SCHEME}:`;
export const ADDRESS_PREFIX = `${PREFIX}~ploadin~`;
export const FILE_PREFIX = `${SCHEME}_`;
const LONGEST_FILE_NAME = 100;

/** The address has no character that is syntax in a request, and the id can be read from it. */
export function addressOf(id: string): string {
  return ADDRESS_PREFIX + Buffer.from(id).toString('base64url');
}

export function idAt(address: string): string | undefined {
  if (!address.startsWith(ADDRESS_PREFIX)) return undefined;
  return Buffer.from(address.slice(ADDRESS_PREFIX.length), 'base64url').toString();
}

/** With request syntax escaped. */
export function nameFor(id: string): string {
  // eslint-disable-next-line no-control-regex
  const escaped = id.replace(/[%!?#|\\\0-\x1f]/g, (character) => {
    return `%${character.charCodeAt(0).toString(16).padStart(2, '0')}`;
  });
  return escaped.startsWith(PREFIX) ? escaped : PREFIX + escaped;
}

/** A path in the folder that ends as the id does, and that no other id or real file has. */
export function fileFor(id: string, folder: string, isOfFamily: boolean): string {
  const rest = id.startsWith(PREFIX) ? id.slice(PREFIX.length) : id;
  const safe = rest.replace(/[^\w.-]/g, '_').slice(-LONGEST_FILE_NAME);
  const plain = join(folder, FILE_PREFIX + safe);
  if (safe === rest && !isOfFamily && !existsSync(plain)) return plain;
  return join(folder, `${FILE_PREFIX}${digest(id, 8)}_${safe}`);
}
