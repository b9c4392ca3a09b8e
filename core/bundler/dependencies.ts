import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { ensure } from '../helpers/values';

/** A path that a virtual module's code depends on. */
export interface Dependency {
  readonly path: string;
  readonly kind: 'file' | 'folder' | 'missing';
}

/** Looks at each path once per build, since a family's modules tend to name the same. */
export class Dependencies {
  readonly #seen = new Map<string, Dependency>();

  constructor(private readonly context: string) {}

  at(given: string): Dependency {
    return ensure(this.#seen, given, () => {
      const path = resolve(this.context, given);
      const stats = statSync(path, { throwIfNoEntry: false });
      return { path, kind: !stats ? 'missing' : stats.isDirectory() ? 'folder' : 'file' };
    });
  }

  /** Before a build. */
  forget(): void {
    this.#seen.clear();
  }
}
