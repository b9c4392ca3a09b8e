import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';

/** The files that ploadin has put beside the persistent cache of a project of the test kit. */
export function ownFilesIn(project) {
  const folder = join(project, 'node_modules/.cache');
  return readdirSync(folder, { recursive: true })
    .filter((name) => basename(name).startsWith('ploadin-'))
    .map((name) => join(folder, name));
}
