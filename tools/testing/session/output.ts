import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { compareText } from '../../../core/helpers/values';
import { filesIn, isWithin, nameIn } from '../workspace/files';
import { upwardsFrom } from '../workspace/temporary';
import type { KitCompiler } from './compiler';
import { HiddenOutput } from './hidden-output';
import type { AssetFacts, OutputFile } from './outcome';

/** The output of one compiler or multi-compiler: its assets, and what plugins write beside them. */
export class Output {
  readonly folders: readonly string[];
  readonly #hidden: HiddenOutput | undefined;
  /** Names are paths from here. */
  readonly #root: string;
  /** A watcher leaves the assets of earlier builds lying there. */
  readonly #everEmitted = new Set<string>();
  /** What was written to the disk other than as an asset. */
  readonly #everWritten = new Set<string>();
  readonly #edited = new Set<string>();
  #stamps: Map<string, string>;

  /** With a temporary folder to `hideIn`, the assets are not written into the project. */
  constructor(compilers: readonly KitCompiler[], hideIn: string | undefined) {
    // A folder's name can hold a hash.
    this.folders = compilers.map(({ outputPath }) =>
      resolve(outputPath.replace(/[^\\/]*\[\w*hash.*/, '')),
    );
    this.#root =
      upwardsFrom(this.folders[0]!).find((it) => this.folders.every((one) => isWithin(it, one))) ??
      '';
    this.#stamps = this.#stampFiles();
    if (hideIn === undefined) return;
    this.#hidden = new HiddenOutput(hideIn);
    for (const it of compilers) it.outputFileSystem = this.#hidden.fileSystem;
  }

  /** Sources may lie in the output folder, and are no output when the kit changes them. */
  disregard(paths: readonly string[]): void {
    for (const path of paths) this.#edited.add(path);
  }

  /** To be told of every build, also of one whose output is not read. */
  noteEmitted(paths: Iterable<string>): void {
    for (const path of paths) this.#everEmitted.add(path);
  }

  /** `emitted` has the assets of each compiler, by path. */
  read(emitted: readonly ReadonlyMap<string, AssetFacts>[]): Map<string, OutputFile> {
    const assets = new Map(emitted.flatMap((it) => [...it]));
    const [before, now] = [this.#stamps, (this.#stamps = this.#stampFiles())];
    const written = new Set([...now.keys()].filter((path) => now.get(path) !== before.get(path)));
    for (const path of written) if (!this.#edited.has(path)) this.#everWritten.add(path);

    const contents = new Map<string, Buffer>();
    for (const path of [...this.#everWritten, ...(this.#hidden ? [] : assets.keys())]) {
      if (statSync(path, { throwIfNoEntry: false })) contents.set(path, readFileSync(path));
    }
    for (const [path, bytes] of this.#hidden?.read() ?? []) contents.set(path, bytes);
    const files = [...contents]
      .filter(([path]) => assets.has(path) || !this.#everEmitted.has(path))
      .map(([path, bytes]) => {
        const isLeftOver = this.#everWritten.has(path) && !assets.has(path) && !written.has(path);
        const isContested = emitted.filter((it) => it.has(path)).length > 1;
        return [
          nameIn(this.#root, path),
          { ...assets.get(path), path, bytes, isLeftOver, isContested },
        ] as const;
      });
    return new Map(files.sort(([a], [b]) => compareText(a, b)));
  }

  #stampFiles(): Map<string, string> {
    return new Map(
      this.folders
        .flatMap((folder) => filesIn(folder))
        .map((path) => {
          const stats = statSync(path, { throwIfNoEntry: false });
          return [path, `${stats?.mtimeMs} ${stats?.size}`];
        }),
    );
  }
}
