import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

type Change = [path: string, { event: 'create' | 'update' | 'delete' }];
/** When each file at or below a path was last written. */
type Times = Map<string, number>;

/** A bundler says that a path has changed. Rollup says which file has, and whether it is new. */
export class WatchedPaths {
  /** To list a folder takes time, so it is done only for a hook that will hear of its changes. */
  isNeeded = false;
  readonly #times = new Map<string, Times>();

  /** For a path that a plugin has asked to watch. */
  note(path: string): void {
    if (this.isNeeded && !this.#times.has(path)) this.#times.set(path, timesAt(path));
  }

  changesFor(changed: readonly string[], removed: readonly string[]): Change[] {
    const events = new Map<string, Change[1]['event']>();
    for (const path of [...changed, ...removed]) {
      const before = this.#times.get(path);
      if (!before) {
        if (!events.has(path)) events.set(path, removed.includes(path) ? 'delete' : 'update');
        if (removed.includes(path)) this.#times.set(path, new Map());
        continue;
      }
      const now = timesAt(path);
      this.#times.set(path, now);
      for (const file of before.keys()) if (!now.has(file)) events.set(file, 'delete');
      for (const [file, time] of now) {
        if (!before.has(file)) events.set(file, 'create');
        else if (file === path || before.get(file) !== time) events.set(file, 'update');
      }
    }
    return Array.from(events, ([path, event]) => [path, { event }]);
  }
}

function timesAt(path: string): Times {
  const statsOf = (it: string) => statSync(it, { throwIfNoEntry: false });
  const files = statsOf(path)?.isDirectory()
    ? readdirSync(path, { recursive: true, encoding: 'utf8' }).map((it) => join(path, it))
    : [path];
  return new Map(
    files.flatMap((file) => {
      const stats = statsOf(file);
      return stats?.isFile() ? [[file, stats.mtimeMs] as const] : [];
    }),
  );
}
