import { closeSync, constants, ftruncateSync, futimesSync, openSync } from 'node:fs';
import { readdirSync, writeFileSync } from 'node:fs';
import { isAbsolute, join, relative, sep } from 'node:path';

/** Folders whose files are not the project's sources. */
export const FOREIGN_FOLDERS = ['node_modules', '.git', '.yarn'];

/** The paths of a project's own files. Links are not followed, since they may lead out of it. */
export function filesIn(folder: string, leftOut = FOREIGN_FOLDERS): string[] {
  let entries;
  try {
    entries = readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
  return entries.flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return leftOut.includes(entry.name) ? [] : filesIn(path, leftOut);
    return entry.isFile() ? [path] : [];
  });
}

/** Whether a path is a folder or lies in it. */
export function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/** A path from a folder, with slashes on every system. */
export function nameIn(folder: string, path: string): string {
  return relative(folder, path).replaceAll(sep, '/');
}

/** Without emptying the file first, for which ext4 goes to the disk. `time` is in seconds. */
export function overwrite(path: string, content: string | Uint8Array, time: number): void {
  const file = openSync(path, constants.O_WRONLY | constants.O_CREAT);
  try {
    writeFileSync(file, content);
    ftruncateSync(file, Buffer.byteLength(content));
    futimesSync(file, time, time);
  } finally {
    closeSync(file);
  }
}
