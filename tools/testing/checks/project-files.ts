import { existsSync, lstatSync, mkdirSync, readdirSync, realpathSync, utimesSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { compareText, ensure } from '../../../core/helpers/values';
import type { State } from '../edits/changes';
import { isWithin, nameIn, overwrite } from '../workspace/files';
import { erase, scratchIn } from '../workspace/temporary';
import type { Changes, Workspace } from '../workspace/workspace';

const FOLDER = 'folder';

/** By name, what differs from the originals. */
type Contents = ReadonlyMap<string, Buffer | null>;

/** The files of the project under check. All builds use one folder, so that paths are the same. */
export class ProjectFiles {
  /** Of the project's files at the start. */
  readonly names: readonly string[];
  /** How each path looks when no build has touched it. */
  readonly #stamps: Map<string, string>;
  readonly #originals = new Map<string, Buffer | null>();
  readonly #folded = new WeakMap<State, Contents>();
  #contents: Contents = new Map();
  readonly #overwritten = new Set<string>();

  constructor(
    readonly workspace: Workspace,
    /** What a path held at the start. */
    private readonly readOriginal: (path: string) => Buffer | null,
    /** Holds the project's folder, and all that its builds write. */
    readonly root = workspace.folder,
  ) {
    this.#stamps = stampsIn(root);
    const { folder } = workspace;
    this.names = [...this.#stamps]
      .flatMap(([path, stamp]) =>
        stamp !== FOLDER && isWithin(folder, path) ? [nameIn(folder, path)] : [],
      )
      .sort(compareText);
  }

  /** The names of the files that no build so far has written. */
  sources(): string[] {
    return this.names.filter((name) => !this.#overwritten.has(name));
  }

  original = (name: string): Buffer | null => {
    if (!this.#originals.has(name))
      this.#originals.set(name, this.readOriginal(resolve(this.workspace.folder, name)));
    return this.#originals.get(name)!;
  };

  /** Writes what differs from the files as they are: now, or else dated back. */
  set(state: State, when: 'now' | 'earlier' = 'earlier'): Changes {
    const [before, after] = [this.#contents, ensure(this.#folded, state, () => this.#fold(state))];
    const edit = [...new Set([...before.keys(), ...after.keys()])].flatMap((name) => {
      const [was, is] = [this.#read(before, name), this.#read(after, name)];
      return (was && is ? was.equals(is) : was === is) ? [] : [[name, is] as const];
    });
    const time = when === 'now' ? Date.now() / 1e3 : undefined;
    const changes = this.workspace.write(Object.fromEntries(edit), time);
    this.#contents = after;
    for (const path of changes.removed) this.#stamps.delete(path);
    for (const path of changes.changed) this.#stamps.set(path, stampOf(path));
    return changes;
  }

  /** The files that builds have written, each with a stamp that changes when it is written again. */
  written(): Map<string, string> {
    const { folder } = this.workspace;
    const now = stampsIn(this.root);
    for (const [path, stamp] of this.#stamps)
      if (stamp !== now.get(path)) this.#overwritten.add(nameIn(folder, path));
    for (const [path, stamp] of now)
      if (stamp === FOLDER || stamp === this.#stamps.get(path)) now.delete(path);
    return now;
  }

  /** What a path holds when no build has touched it. */
  untouched(path: string): Buffer | null {
    const name = nameIn(this.workspace.folder, path);
    return this.#contents.has(name) ? this.#contents.get(name)! : this.readOriginal(path);
  }

  /** Undoes what builds have written: all of it, or only these files. */
  tidy(only?: readonly string[]): void {
    const scratch = scratchIn(this.workspace.home);
    // A plugin may have a cache there. The compiled configuration can stay.
    for (const name of only ? [] : readdirSync(scratch))
      if (name !== 'jiti') erase(join(scratch, name));
    const now = only ? stampsOf(only) : stampsIn(this.root);
    const time = this.workspace.nextPastTime();
    for (const path of only ?? new Set([...now.keys(), ...this.#stamps.keys()])) {
      const stamp = this.#stamps.get(path);
      if (stamp === now.get(path) || !isWithin(this.root, path)) continue;
      if (stamp === undefined) erase(path);
      else if (stamp === FOLDER) mkdirSync(path, { recursive: true });
      else this.#restore(path, time);
    }
    for (const [path, stamp] of this.#stamps) {
      const changed = stamp === FOLDER && lstatSync(path, { throwIfNoEntry: false })?.mtimeMs;
      if (changed && changed > time * 1e3) utimesSync(path, time, time);
    }
  }

  #fold(state: State): Contents {
    const contents = new Map<string, Buffer | null>();
    for (const { file, apply } of state) contents.set(file, apply(this.#read(contents, file)));
    return contents;
  }

  #read(contents: Contents, name: string): Buffer | null {
    return contents.has(name) ? contents.get(name)! : this.original(name);
  }

  #restore(path: string, time: number): void {
    this.#overwritten.add(nameIn(this.workspace.folder, path));
    const content = this.untouched(path);
    if (!content) return;
    mkdirSync(dirname(path), { recursive: true });
    overwrite(path, content, time);
    this.#stamps.set(path, stampOf(path));
  }
}

/** Links are left out, and so is all that they lead to. */
function stampsIn(folder: string, stamps = new Map([[folder, FOLDER]])): Map<string, string> {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = folder + sep + entry.name;
    if (entry.isDirectory()) stampsIn(path, stamps.set(path, FOLDER));
    else if (entry.isFile()) stamps.set(path, stampOf(path));
  }
  return stamps;
}

/** Leaves out the same paths as `stampsIn`: those that are missing, and those behind a link. */
function stampsOf(paths: readonly string[]): Map<string, string> {
  const reached = paths.filter((path) => existsSync(path) && realpathSync(path) === path);
  return new Map(reached.map((path) => [path, stampOf(path)]));
}

function stampOf(path: string): string {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  return stats?.isDirectory() ? FOLDER : `${stats?.mtimeMs} ${stats?.size}`;
}
