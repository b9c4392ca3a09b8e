import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { escapePath } from '../../core/bundler/request';
import { useItems } from '../../core/bundler/use-items';
import { sharedByCopies } from '../../core/helpers/shared';

// The build puts this code in `dist/shared`.
const folder = join(fileURLToPath(import.meta.url), '../..');

/** Where each copy of the package has its loaders. */
export const ownLoaderFolders = sharedByCopies('loaderFolders', () => new Set<string>()).add(
  folder,
);

export function pathOf(file: string): string {
  // rspack 1.7 notes which loaders have no pitch by their path up to a `#`, and so mixes them up.
  const needsPitch = file === 'loader' && folder.includes('#');
  return join(folder, `${needsPitch ? 'pitch-loader' : file}.cjs`);
}

/** rspack 1.7 and 2.3 cut the path of a rule's loader at a `#`, and webpack knows no such escape. */
export function escapeOwnLoaders(rules: unknown[], escape: string): void {
  for (const { item } of useItems(rules)) {
    const path = String(item.loader);
    if (path.includes('#') && ownLoaderFolders.has(dirname(path)))
      item.loader = escapePath(path, escape);
  }
}
