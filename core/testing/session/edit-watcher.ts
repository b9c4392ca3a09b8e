import { sep } from 'node:path';
import type { Changes } from '../workspace/workspace';

type Notify = (
  error: null,
  fileTimes: Map<string, unknown>,
  folderTimes: Map<string, unknown>,
  changed: Set<string>,
  removed: Set<string>,
) => void;

/**
 * A `watchFileSystem` that reports the kit's edits, if the build has asked to watch them. One edit
 * is then exactly one build, which the operating system's events do not promise.
 */
export class EditWatcher {
  #armed: { paths: Set<string>; folders: string[]; notify: Notify } | undefined;

  constructor(private readonly files: { purge?(): void } | null) {}

  watch(
    files: Iterable<string>,
    folders: Iterable<string>,
    missing: Iterable<string>,
    _startTime: number,
    _options: object,
    notify: Notify,
  ): object {
    const armed = { paths: new Set([...files, ...missing]), folders: [...folders], notify };
    this.#armed = armed;
    const disarm = (): void => {
      if (this.#armed === armed) this.#armed = undefined;
    };
    return {
      close: disarm,
      pause: disarm,
      getInfo: () => ({
        changes: new Set(),
        removals: new Set(),
        fileTimeInfoEntries: new Map(),
        contextTimeInfoEntries: new Map(),
      }),
    };
  }

  /** Starts a build, unless nothing that changed is watched. Returns whether it did. */
  report(changes: Changes): boolean {
    this.files?.purge?.();
    if (!this.#armed) return false;
    const { paths, folders, notify } = this.#armed;
    const all = [...changes.changed, ...changes.removed];
    const changed = new Set([
      ...changes.changed.filter((path) => paths.has(path)),
      ...folders.filter((folder) => all.some((path) => (path + sep).startsWith(folder + sep))),
    ]);
    const removed = new Set(changes.removed.filter((path) => paths.has(path)));
    if (changed.size + removed.size === 0) return false;
    notify(null, new Map(), new Map(), changed, removed);
    return true;
  }
}
