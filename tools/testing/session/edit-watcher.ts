import { statSync } from 'node:fs';
import { sep } from 'node:path';
import { withNativeSeparators } from '../../../core/helpers/separators';
import type { Changes } from '../workspace/workspace';
import type { KitCompiler, WatchFileSystem } from './compiler';

type WatchArguments = Parameters<WatchFileSystem['watch']>;

/**
 * Knows what a compiler has asked to watch. It sits below the wrappers that plugins put around
 * `watchFileSystem`, so it is made before they are applied.
 *
 * With `isExact` it reports the kit's edits itself. One edit is then exactly one build, which the
 * operating system's events do not promise.
 */
export class EditWatcher {
  readonly #system: WatchFileSystem;
  #armed: { paths: Set<string>; folders: string[]; given: WatchArguments } | undefined;

  constructor(
    private readonly compiler: KitCompiler,
    isExact: boolean,
  ) {
    const system = (this.#system = compiler.watchFileSystem);
    const watch = system.watch.bind(system);
    system.watch = (...given) => {
      const [files, folders, missing, startTime, options] = given;
      const armed = {
        paths: new Set([...files, ...missing].map(withNativeSeparators)),
        folders: [...folders].map(withNativeSeparators),
        given,
      };
      this.#armed = armed;
      if (!isExact) return watch(...given);

      const nothing = (): void => {};
      const idle = watch([], [], [], startTime, options, nothing, nothing);
      const disarming = (then: () => void) => (): void => {
        if (this.#armed === armed) this.#armed = undefined;
        then();
      };
      return {
        close: disarming(() => idle.close()),
        pause: disarming(() => idle.pause()),
        getInfo: () => ({
          changes: new Set(),
          removals: new Set(),
          fileTimeInfoEntries: timesOf(armed.paths),
          contextTimeInfoEntries: new Map(),
        }),
      };
    };
  }

  watches(changes: Changes): boolean {
    const { changed, removed } = this.#watchedOf(changes);
    return changed.size + removed.size > 0;
  }

  /** Starts a build, unless nothing that changed is watched. */
  report(changes: Changes): void {
    this.compiler.inputFileSystem?.purge?.();
    if (!this.#armed || !this.watches(changes)) return;
    const { changed, removed } = this.#watchedOf(changes);
    const { paths, given } = this.#armed;
    const [, , , , , notify, notifyAtOnce] = given;
    const now = Date.now();
    for (const path of changed) this.#system.watcher?.emit('change', path, now);
    for (const path of removed) this.#system.watcher?.emit('remove', path, now);
    notifyAtOnce?.([...changed, ...removed][0]!, now);
    notify(null, timesOf(paths), new Map(), changed, removed);
  }

  #watchedOf(changes: Changes): Record<keyof Changes, Set<string>> {
    const { paths = new Set(), folders = [] } = this.#armed ?? {};
    const all = [...changes.changed, ...changes.removed];
    return {
      changed: new Set([
        ...changes.changed.filter((path) => paths.has(path)),
        ...folders.filter((folder) => all.some((path) => (path + sep).startsWith(folder + sep))),
      ]),
      removed: new Set(changes.removed.filter((path) => paths.has(path))),
    };
  }
}

/** In Watchpack's form. Folders are left for the bundler to look at. */
function timesOf(paths: Iterable<string>): Map<string, unknown> {
  const times = new Map<string, unknown>();
  for (const path of paths) {
    try {
      const stats = statSync(path, { throwIfNoEntry: false });
      const timestamp = Number(stats?.mtime);
      if (!stats?.isDirectory()) times.set(path, stats ? { safeTime: timestamp, timestamp } : null);
    } catch {
      times.set(path, null);
    }
  }
  return times;
}
