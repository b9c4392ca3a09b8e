import { resolve } from 'node:path';
import { isWithin, nameIn } from '../../testing/workspace/files';
import { mirrored, unmirrored, type Mirror } from './mirror';

const WAY_UP = /(?:\.\.[\\/]){2,}[^\s'"`()!?|:]*/g;

/** A message about the copy, with the paths that the project in `folder` has. */
export function forUser(mirror: Mirror, folder: string, text: string): string {
  // Packages are not copied, so a path from the copy to one of them leads out of the copy.
  const shortened = text.replace(WAY_UP, (way) => {
    const path = resolve(mirrored(mirror, folder), way);
    return isWithin(mirror.root, path) ? way : nameIn(folder, path).replace(/^(?!\.\.)/, './');
  });
  return unmirrored(mirror, shortened);
}
