import { readdirSync } from 'node:fs';
import { join } from 'node:path';

function ownFilesUpTo(depth, folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.name.startsWith('ploadin-')) return path;
    // A running bundler makes and deletes folders that are deeper, or whose name starts with a dot.
    const isSteady = entry.isDirectory() && depth > 0 && !entry.name.startsWith('.');
    return isSteady ? ownFilesUpTo(depth - 1, path) : [];
  });
}

/** The files that ploadin has put beside the persistent cache of a project of the test kit. */
export const ownFilesIn = (project) => ownFilesUpTo(2, join(project, 'node_modules/.cache'));
