import { readFileSync, statSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import type { KeptWithResolutions } from '../bundler/caches';
import type { Dependency } from '../bundler/dependencies';
import { digest } from '../helpers/digest';

const MISSING = 'missing';
/** A resolver reads these. Of any other path it only asks what is there. */
const READ_BY_RESOLVERS = /[\\/](package|[jt]sconfig[^\\/]*)\.json$/;

/** The paths that `resolvePath` has tried for `resolve` callbacks, whose answers a bundler caches. */
export class TriedPaths implements KeptWithResolutions {
  readonly #states = new Map<string, string>();

  constructor(private readonly context: string) {}

  get dependencies(): Dependency[] {
    return Array.from(this.#states, ([path, state]) => ({
      path,
      kind: state === MISSING ? 'missing' : 'file',
    }));
  }

  add({ path }: Dependency): void {
    if (!this.#states.has(path)) this.#states.set(path, stateOf(path));
  }

  /** Gives true if a path is no longer as the resolver saw it. */
  forgetIfChanged(): boolean {
    const hasChanged = [...this.#states].some(([path, state]) => stateOf(path) !== state);
    if (hasChanged) this.#states.clear();
    return hasChanged;
  }

  save(): [string, string][] {
    return Array.from(this.#states, ([path, state]) => [relative(this.context, path), state]);
  }

  restore(saved: readonly [string, string][]): boolean {
    for (const [path, state] of saved) this.#states.set(resolve(this.context, path), state);
    return !this.forgetIfChanged();
  }
}

function stateOf(path: string): string {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats?.isFile()) return stats ? 'folder' : MISSING;
    return READ_BY_RESOLVERS.test(path) ? digest(readFileSync(path)) : 'file';
  } catch {
    return MISSING;
  }
}
