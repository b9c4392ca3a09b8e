import { closeSync, constants, ftruncateSync, futimesSync, openSync } from 'node:fs';
import { readdirSync, writeFileSync } from 'node:fs';
import { isAbsolute, join, relative, sep } from 'node:path';

/** Folders whose files are not the project's sources. */
export const FOREIGN_FOLDERS = ['node_modules', '.git', '.yarn'];
/** A path with a part that is empty, `.` or `..`. */
const NEEDS_NORMALIZING = /(^|[\\/])\.{0,2}([\\/]|$)/;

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
  const way = wayTo(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** A path from a folder, with slashes on every system. */
export function nameIn(folder: string, path: string): string {
  return wayTo(folder, path).replaceAll(sep, '/');
}

/** `relative` is slow enough to show in a project with many files, and most paths need none of it. */
function wayTo(folder: string, path: string): string {
  const rest = path.startsWith(folder + sep) ? path.slice(folder.length + 1) : '';
  return NEEDS_NORMALIZING.test(rest) ? relative(folder, path) : rest;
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
