import { LAST } from '../bundler/hooks';
import type { NativeCompilation, NativeCompiler } from '../bundler/native';
import { ensure } from '../helpers/values';
import { EmittedHashes } from './hashes';
import { warnOfStaleIntegrity, type Replaced } from './integrity';
import { rewriteStaleFiles } from './stale-files';

/** What all plugins together have done to the assets of one build. */
export interface BuildChanges {
  readonly hashes: EmittedHashes;
  /** The assets whose content was replaced, in order. */
  readonly replaced: Replaced[];
}

/** Follows what `emit` and `update` do in one compiler, and checks the outcome of each build. */
export class AssetChanges {
  readonly #builds = new WeakMap<NativeCompilation, BuildChanges>();
  /** `undefined` until the first build is over: an earlier process may have updated any file. */
  #everUpdated: Set<string> | undefined;

  constructor(compiler: NativeCompiler) {
    compiler.hooks.thisCompilation.tap('ploadin', (compilation) => {
      compilation.hooks.processAssets.tapPromise({ name: 'ploadin', stage: LAST }, () =>
        this.#finish(compilation),
      );
    });
  }

  of(compilation: NativeCompilation): BuildChanges {
    return ensure(this.#builds, compilation, () => ({
      hashes: new EmittedHashes(compilation),
      replaced: [],
    }));
  }

  async #finish(compilation: NativeCompilation): Promise<void> {
    const { replaced } = this.of(compilation);
    this.#builds.delete(compilation);
    warnOfStaleIntegrity(compilation, replaced);
    const stale = await rewriteStaleFiles(compilation, this.#everUpdated);
    this.#everUpdated ??= new Set(stale);
    for (const { name } of replaced) this.#everUpdated.add(name);
  }
}
