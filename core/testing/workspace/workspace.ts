import { existsSync, mkdirSync, mkdtempSync, readdirSync, realpathSync } from 'node:fs';
import { rmdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { describe, problem } from '../../helpers/errors';
import type { Edit } from '../types';

export const KIT = 'ploadin/testing';

/** A bundler distrusts a file that is about as new as its build, so files are dated back. */
const BACKDATE_SECONDS = 3600;

const temporaryFolders: string[] = [];

/** Removed at exit too: a build that was given up on may write its cache after `remove`. */
function temporaryFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'ploadin-'));
  if (temporaryFolders.push(folder) === 1)
    process.on('exit', () => temporaryFolders.forEach((it) => erase(it)));
  return folder;
}

/** Tries again from the top, since a cache may add a file to a folder that was just emptied. */
function erase(path: string, tries = 10): void {
  try {
    rmSync(path, { recursive: true, force: true });
  } catch (error) {
    if (tries === 1) throw error;
    erase(path, tries - 1);
  }
}

/** Absolute paths. */
export interface Changes {
  readonly changed: string[];
  readonly removed: string[];
}

/** A project's folder on disk. */
export class Workspace {
  readonly folder: string;
  readonly #isTemporary: boolean;
  #lastTime = 0;

  constructor(files: Edit, folder?: string) {
    this.#isTemporary = folder === undefined;
    if (folder !== undefined) mkdirSync(folder, { recursive: true });
    this.folder = realpathSync(folder ?? temporaryFolder());
    try {
      // Exists from the start, since a folder that appears would invalidate cached look-ups.
      mkdirSync(this.cacheFolder(''), { recursive: true });
      this.write(files);
    } catch (error) {
      this.remove();
      throw error;
    }
  }

  cacheFolder(name: string): string {
    return join(this.folder, 'node_modules/.cache', name);
  }

  /** Writes all of the files, or none if one is refused. */
  write(files: Edit): Changes {
    if (typeof files !== 'object' || files === null) {
      throw problem(KIT, `The files are ${describe(files)}. Give an object of contents by path.`);
    }
    const entries = Object.entries(files).map(([name, content]) => {
      if (content === null || typeof content === 'string' || ArrayBuffer.isView(content)) {
        return [this.#pathOf(name), content] as const;
      }
      throw problem(KIT, `"${name}" is ${describe(content)}. Give text, bytes, or null to delete.`);
    });

    const time = (this.#lastTime = Math.max(
      this.#lastTime + 1,
      Date.now() / 1e3 - BACKDATE_SECONDS,
    ));
    const changes: Changes = { changed: [], removed: [] };
    for (const [path, content] of entries) {
      if (content === null) {
        erase(path);
        changes.removed.push(path);
      } else {
        for (const folder of this.#foldersAbove(path)) {
          if (!existsSync(folder)) changes.changed.push(folder);
        }
        mkdirSync(dirname(path), { recursive: true });
        writeFileSync(path, content);
        utimesSync(path, time, time);
        changes.changed.push(path);
      }
      for (const folder of this.#foldersAbove(path).filter(existsSync)) {
        if (folder === this.folder || readdirSync(folder).length > 0)
          utimesSync(folder, time, time);
        else changes.removed.push((rmdirSync(folder), folder));
      }
    }
    return changes;
  }

  remove(): void {
    if (this.#isTemporary) erase(this.folder);
  }

  #pathOf(name: string): string {
    const path = resolve(this.folder, name);
    const [first] = relative(this.folder, path).split(sep);
    if (first && first !== '..' && !isAbsolute(name)) return path;
    throw problem(KIT, `"${name}" is not inside the project's folder. Give a relative path.`);
  }

  /** From the nearest up to the project's folder. */
  #foldersAbove(path: string): string[] {
    const parent = dirname(path);
    return parent === this.folder ? [parent] : [parent, ...this.#foldersAbove(parent)];
  }
}
