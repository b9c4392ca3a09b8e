import { readFileSync } from 'node:fs';
import type { OutputFile } from '../session/outcome';
import { nameIn } from '../workspace/files';
import type { ProjectFiles } from './project-files';

/** Files that a tool writes for itself, which hold times or what earlier builds have left. */
const STATE = /\.(log|tsbuildinfo|lock|pid|tmp)$/;

/** Whether a file lies where tools keep their caches. `name` is a path from the project. */
export function isInCache(name: string): boolean {
  return (
    /(^|\/)(node_modules|\.git|\.?te?mp|[^/]*cache[^/]*)\//i.test(name) ||
    /(^|\/)\.[^/]*cache$/i.test(name)
  );
}

/** Reads what the builds of one process write anywhere in the project, apart from caches. */
export class WrittenFiles {
  #stamps: ReadonlyMap<string, string>;

  constructor(private readonly project: ProjectFiles) {
    this.#stamps = project.written();
  }

  /** By path from the project. A file that was only written again as it was is no output. */
  read(isWanted: (name: string, path: string) => boolean): Map<string, OutputFile> {
    const { project } = this;
    const [before, now] = [this.#stamps, (this.#stamps = project.written())];
    const files = new Map<string, OutputFile>();
    for (const [path, stamp] of now) {
      const name = nameIn(project.workspace.folder, path);
      if (isInCache(name) || STATE.test(name) || !isWanted(name, path)) continue;
      const bytes = readIfThere(path);
      if (bytes && !project.untouched(path)?.equals(bytes))
        files.set(name, { path, bytes, isLeftOver: before.get(path) === stamp });
    }
    return files;
  }
}

/** A watcher's plugin may remove a file at any time. */
function readIfThere(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}
