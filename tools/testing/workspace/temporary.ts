import { existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const made: string[] = [];
const told = new Set<string>();

/** Yarn PnP serves packages only to files that lie inside the project. */
export const isPlugAndPlay = 'pnp' in process.versions;

let canLink: boolean | undefined;

/** Whether temporary folders lie in the working directory, since no link can lead to its packages. */
export function staysInProject(): boolean {
  return isPlugAndPlay || !(canLink ??= process.platform !== 'win32' || makesJunctions());
}

/** Not every file system of Windows has them, and Wine has none. */
function makesJunctions(): boolean {
  const folder = mkdtempSync(join(tmpdir(), 'ploadin-'));
  try {
    mkdirSync(join(folder, 'target'));
    symlinkSync(join(folder, 'target'), join(folder, 'link'), 'junction');
    return true;
  } catch {
    return false;
  } finally {
    erase(folder);
  }
}

/** Removed at exit too: a build that was given up on may write its cache after it was erased. */
export function temporaryFolder(): string {
  const prefix = staysInProject() ? join(process.cwd(), '.ploadin-') : join(tmpdir(), 'ploadin-');
  const folder = realpathSync(mkdtempSync(prefix));
  if (made.push(folder) === 1) process.on('exit', () => made.forEach(eraseOrTell));
  return folder;
}

/** Tries again from the top, since a cache may add a file to a folder that was just emptied. */
export function erase(path: string, tries = 10): void {
  try {
    rmSync(path, { recursive: true, force: true });
  } catch (error) {
    if (tries === 1) throw error;
    erase(path, tries - 1);
  }
}

/** For a temporary folder. To fail for it would hide the result of a test or a check. */
export function eraseOrTell(folder: string): void {
  try {
    erase(folder);
  } catch (error) {
    if (told.has(folder)) return;
    told.add(folder);
    const cause = (error as Error).message;
    console.warn(
      `[ploadin] The temporary folder ${folder} is left (${cause}). Delete it if it is still there later.`,
    );
  }
}

/** Where the processes of a project's builds have their temporary files. */
export function scratchIn(home: string): string {
  const folder = join(home, 'tmp');
  mkdirSync(folder, { recursive: true });
  return folder;
}

/** A folder and those above it, nearest first. */
export function upwardsFrom(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...upwardsFrom(dirname(folder))];
}

/** The folders in which `origins` find their packages, nearest first. */
function packageFoldersOf(origins: readonly string[]): string[] {
  const places = new Set(origins.flatMap(upwardsFrom).map((it) => join(it, 'node_modules')));
  return [...places].filter((it) => existsSync(it));
}

/** Makes a folder in `home` from which any resolver finds the packages that `origins` find. */
export function folderWithPackages(home: string, origins: readonly string[]): string {
  let folder = home;
  for (const packages of staysInProject() ? [] : packageFoldersOf(origins).reverse()) {
    mkdirSync((folder = join(folder, 'in')));
    symlinkSync(packages, join(folder, 'node_modules'), 'junction');
  }
  mkdirSync((folder = join(folder, 'project')));
  return folder;
}
