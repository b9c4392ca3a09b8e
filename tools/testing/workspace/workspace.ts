import { existsSync, mkdirSync, readdirSync, realpathSync, rmdirSync, utimesSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { describe, problem } from '../../../core/helpers/errors';
import { KIT } from '../options';
import type { Edit } from '../types';
import { isWithin, overwrite } from './files';
import {
  erase,
  eraseOrTell,
  folderWithPackages,
  staysInProject,
  temporaryFolder,
} from './temporary';

/** A bundler distrusts a file that is about as new as its build, so files are dated back. */
const BACKDATE_SECONDS = 3600;

/** Absolute paths. */
export interface Changes {
  readonly changed: string[];
  readonly removed: string[];
}

/** A project's folder on disk. */
export class Workspace {
  #lastTime = 0;

  /** Writes files to `folder`, or to a temporary one that finds the packages of `origins`. */
  static of(files: Edit, origins: readonly string[], folder?: string): Workspace {
    const home = temporaryFolder();
    if (folder !== undefined) mkdirSync(folder, { recursive: true });
    const workspace = new Workspace(
      realpathSync(folder ?? folderWithPackages(home, origins)),
      home,
    );
    try {
      // These exist from the start, since a folder that appears would invalidate cached look-ups.
      for (const name of ['node_modules/.cache', 'dist']) {
        mkdirSync(join(workspace.folder, name), { recursive: true });
      }
      // Or the author's own package.json would say whether these files are ES modules.
      if (staysInProject() && folder === undefined) workspace.write({ 'package.json': '{}' });
      workspace.write(files);
      return workspace;
    } catch (error) {
      workspace.remove();
      throw error;
    }
  }

  constructor(
    readonly folder: string,
    /** Holds all that is temporary. */
    readonly home: string,
  ) {}

  /** A time in the past, later than any that it gave before. In seconds. */
  nextPastTime(): number {
    return (this.#lastTime = Math.max(this.#lastTime + 1, Date.now() / 1e3 - BACKDATE_SECONDS));
  }

  refuseMistakes(files: Edit): void {
    if (typeof files !== 'object' || files === null) {
      throw problem(KIT, `The files are ${describe(files)}. Give an object of contents by path.`);
    }
    for (const [name, content] of Object.entries(files)) {
      this.#pathOf(name);
      if (content === null || typeof content === 'string' || ArrayBuffer.isView(content)) continue;
      throw problem(KIT, `"${name}" is ${describe(content)}. Give text, bytes, or null to delete.`);
    }
  }

  /** Writes all of the files, or none if one is refused. */
  write(files: Edit, time = this.nextPastTime()): Changes {
    this.refuseMistakes(files);
    const changes: Changes = { changed: [], removed: [] };
    const touched = new Set<string>();
    for (const [name, content] of Object.entries(files)) {
      const path = this.#pathOf(name);
      const above = this.#foldersAbove(path);
      for (const folder of above) touched.add(folder);
      if (content === null) {
        erase(path);
        changes.removed.push(path);
        continue;
      }
      if (!existsSync(above[0]!)) {
        changes.changed.push(...above.filter((folder) => !existsSync(folder)));
        mkdirSync(above[0]!, { recursive: true });
      }
      overwrite(path, content, time);
      changes.changed.push(path);
    }
    for (const folder of [...touched].filter(existsSync).sort((a, b) => b.length - a.length)) {
      if (folder === this.folder || readdirSync(folder).length > 0) utimesSync(folder, time, time);
      else changes.removed.push((rmdirSync(folder), folder));
    }
    return changes;
  }

  remove(): void {
    // Windows keeps a file that an abandoned build still has open. There is another try at exit.
    eraseOrTell(this.home);
  }

  #pathOf(name: string): string {
    const path = resolve(this.folder, name);
    if (path !== this.folder && isWithin(this.folder, path) && !isAbsolute(name)) return path;
    throw problem(KIT, `"${name}" is not inside the project's folder. Give a relative path.`);
  }

  /** From the nearest up to the project's folder. */
  #foldersAbove(path: string): string[] {
    const parent = dirname(path);
    return parent === this.folder ? [parent] : [parent, ...this.#foldersAbove(parent)];
  }
}
