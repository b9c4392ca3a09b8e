/**
 * Notes which files, folders and environment variables this process reads. It patches `node:fs` and
 * `process.env`, so it is only for a process that a check has started.
 */
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Access } from './access';
import { findCallers } from './callers';

const READS = {
  file: ['readFile', 'createReadStream', 'open', 'copyFile'],
  folder: ['readdir', 'opendir'],
} as const;
/** A look at the stack takes time, and a few tell who the readers are. */
const MOST_LOOKS = 8;

export class Observer {
  #folder: string | undefined;
  #tell!: (access: Access) => void;
  readonly #looks = new Map<string, number>();
  #isBusy = false;

  /** Must be made before other code takes the functions of `node:fs`. It notes nothing yet. */
  constructor() {
    for (const kind of ['file', 'folder'] as const) {
      for (const name of READS[kind]) {
        this.#wrap(fs, name, kind);
        this.#wrap(fs, `${name}Sync`, kind);
        this.#wrap(fs.promises, name, kind);
      }
    }
    syncBuiltinESMExports();
  }

  /** From now on, tells of each variable, and of each path in `folder` that is not a package's. */
  start(folder: string, tell: (access: Access) => void): void {
    [this.#folder, this.#tell] = [folder, tell];
    // Code that copies all variables has not asked for any of them.
    let listed = new Set<string | symbol>();
    process.env = new Proxy(process.env, {
      get: (env, name) => {
        if (typeof name === 'string' && !listed.delete(name)) this.#note('variable', name);
        return Reflect.get(env, name);
      },
      set: (env, name, value) => Reflect.set(env, name, value),
      ownKeys(env) {
        listed = new Set(Reflect.ownKeys(env));
        queueMicrotask(() => listed.clear());
        return [...listed];
      },
    });
  }

  #wrap(holder: object, name: string, kind: 'file' | 'folder'): void {
    const original: unknown = Reflect.get(holder, name);
    if (typeof original !== 'function') return;
    const observed = new Proxy(original, {
      apply: (target, self, args) => {
        const isWriting = name.startsWith('open') && /^[wa]/.test(String(args[1]));
        if (this.#folder !== undefined && !isWriting) this.#notePath(kind, args[0]);
        return Reflect.apply(target, self, args);
      },
    });
    Reflect.set(holder, name, observed);
  }

  #notePath(kind: 'file' | 'folder', given: unknown): void {
    const isUrl = given instanceof URL && given.protocol === 'file:';
    if (typeof given !== 'string' && !isUrl) return;
    const path = resolve(isUrl ? fileURLToPath(given) : String(given));
    const folder = this.#folder!;
    if ((path + sep).startsWith(folder + sep) && !path.includes('node_modules', folder.length))
      this.#note(kind, path);
  }

  #note(kind: Access['kind'], target: string): void {
    const looks = this.#looks.get(target) ?? 0;
    if (this.#isBusy || looks >= MOST_LOOKS) return;
    this.#looks.set(target, looks + 1);
    this.#isBusy = true;
    try {
      const found = findCallers();
      if (!found) return;
      const { isLoadingCode, ...callers } = found;
      if (!isLoadingCode) this.#tell({ kind, target, ...callers });
      else if (kind === 'file') this.#tell({ kind: 'program', target, ...callers });
    } finally {
      this.#isBusy = false;
    }
  }
}
