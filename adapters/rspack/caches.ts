import { join } from 'node:path';
import type { Caches } from '../../core/bundler/caches';
import { beforeEachBuild, LAST } from '../../core/bundler/hooks';
import type { HostCompilation, HostContext } from '../../core/bundler/host';
import { readToken, renewToken } from './token';
import type { RspackCompiler } from './types';
import { hideFromWatcher, nextStartFolder } from './unwatched';

interface Snapshot {
  immutablePaths?: unknown[];
}

interface CacheHolder {
  cache?: { type?: string; version?: string; storage?: { directory: string }; snapshot?: Snapshot };
  snapshot?: Snapshot;
}

/** One compiler's caches. rspack reads their options when its first build begins. */
export class RspackCaches implements Caches {
  #last: { readonly fileDependencies: Iterable<string> } | undefined;

  constructor(
    private readonly compiler: RspackCompiler,
    private readonly isVersion2: boolean,
  ) {
    compiler.hooks.thisCompilation.tap('ploadin', (compilation) => {
      this.#last = compilation as HostCompilation & { fileDependencies: Iterable<string> };
    });
  }

  get isPersistent(): boolean {
    return this.#holder?.cache?.type === 'persistent';
  }

  extendVersion(addition: () => string): void {
    // This tap runs after the cache keys are read.
    beforeEachBuild(this.compiler, { name: 'ploadin', stage: LAST + 1 }, () => {
      if (this.#last || !this.isPersistent) return;
      const holder = this.#holder!;
      const hash = this.#hash(addition());
      holder.cache = { ...holder.cache, version: `${holder.cache!.version ?? ''}|${hash}` };
    });
  }

  rebuildAtNextStart(context: HostContext): void {
    if (!this.isPersistent) return;
    // At a start, rspack 1.7 and 2.3 take a folder that is not there for one that has changed.
    context.addContextDependency(nextStartFolder(this.compiler.context));
    hideFromWatcher(this.compiler);
  }

  tieResolutionsTo(key: () => string | undefined): void {
    this.extendVersion(() => `${key()} ${readToken(this.folder!)}`);
  }

  forgetResolutions(): void {
    if (!this.#last) return;
    this.markChanged(this.#last.fileDependencies);
    // The cache's version names the first key, but the cache will hold the answers for this one.
    if (this.isPersistent) renewToken(this.folder!);
  }

  /** Before a build: rspack cannot be asked to rebuild a module, only told that a path has changed. */
  markChanged(paths: Iterable<string>): void {
    const { compiler } = this;
    if (this.#last) compiler.modifiedFiles = new Set([...(compiler.modifiedFiles ?? []), ...paths]);
  }

  /** Tells rspack never to look on disk for the paths in this folder. */
  markImmutable(folder: string): void {
    if (!this.isPersistent) return;
    const holder = this.#holder!;
    const extended = (snapshot?: Snapshot): Snapshot => ({
      ...snapshot,
      immutablePaths: [...(snapshot?.immutablePaths ?? []), folder],
    });
    // rspack 2.3 has `snapshot` beside `cache`, and 1.7 has it inside.
    if (holder.snapshot) holder.snapshot = extended(holder.snapshot);
    holder.cache = { ...holder.cache, snapshot: extended(holder.cache!.snapshot) };
  }

  /** A path beside the persistent cache. Its folder holds one cache for each name, mode and version. */
  fileOfThisVersion(prefix: string): string | undefined {
    const { name, options } = this.compiler;
    const version = `${name} ${options.mode} ${this.#holder?.cache?.version}`;
    return this.folder && join(this.folder, `${prefix}-${this.#hash(version)}`);
  }

  /** rspack's own hash, since loading node:crypto would be a tenth of what we add to a warm start. */
  #hash(text: string): string {
    return this.compiler.webpack.util.createHash('xxhash64').update(text).digest('hex');
  }

  /** The folder of the persistent cache, if there is one. */
  get folder(): string | undefined {
    return this.isPersistent ? this.#holder!.cache!.storage!.directory : undefined;
  }

  get #holder(): CacheHolder | undefined {
    const options = this.compiler.options as CacheHolder & { experiments?: CacheHolder };
    return this.isVersion2 ? options : options.experiments;
  }
}
