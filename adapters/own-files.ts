import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { sharedByCopies } from '../core/helpers/shared';

// The build puts this code in `dist/shared`.
const folder = join(fileURLToPath(import.meta.url), '../..');

/** Where each copy of the package has its loaders. */
export const ownLoaderFolders = sharedByCopies('loaderFolders', () => new Set<string>()).add(
  folder,
);

export function pathOf(file: string): string {
  return join(folder, `${file}.cjs`);
}
