import { join, relative } from 'node:path';
import type { Caches, KeptWithResolutions } from '../../core/bundler/caches';
import { beforeEachBuild, LAST } from '../../core/bundler/hooks';
import type { NativeCompilation, NativeContext } from '../../core/bundler/native';
import { digest } from '../../core/helpers/digest';
import { CacheNotes } from './cache-notes';
import type { RspackCompiler } from './types';
import { hideFromWatcher, nextStartFolder } from './unwatched';

interface Snapshot {
  immutablePaths?: unknown[];
}

interface CacheHolder {
  cache?: {
    type?: string;
    version?: string;
    readonly?: boolean;
    portable?: boolean;
    storage?: { directory: string; location?: string };
    snapshot?: Snapshot;
  };
  snapshot?: Snapshot;
}

/** One compiler's caches. rspack reads their options when its first build begins. */
export class RspackCaches implements Caches {
  readonly notes = new CacheNotes();
  readonly handsMarkToImporters = true;
  #resolvesAtNextStart = false;
  #last: { readonly fileDependencies: Iterable<string> } | undefined;

  constructor(
    private readonly compiler: RspackCompiler,
    private readonly isVersion2: boolean,
  ) {
    compiler.hooks.thisCompilation.tap('ploadin', (compilation) => {
      this.#last = compilation as NativeCompilation & { fileDependencies: Iterable<string> };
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
      const version = `${holder.cache!.version ?? ''}|${digest(addition())}`;
      holder.cache = { ...holder.cache, version: `${version}|${this.#openNotes(version)}` };
      // The next start will most likely not read this cache either, and rspack 1.7 keeps each for days.
      if (this.notes.current.resolvesAgain) holder.cache = { type: 'memory' };
      this.notes.update({ resolvesAgain: false });
      if (this.#resolvesAtNextStart) this.resolveAtNextStart();
    });
  }

  rebuildAtNextStart(context: NativeContext): void {
    if (!this.isPersistent) return;
    // At a start, rspack 1.7 and 2.3 take a folder that is not there for one that has changed.
    context.addContextDependency(nextStartFolder(this.compiler.context));
    hideFromWatcher(this.compiler);
  }

  resolveAtNextStart(): void {
    this.#resolvesAtNextStart = true;
    if (this.notes.current.resolvesAgain) return;
    this.notes.dropCache();
    this.notes.update({ resolvesAgain: true });
  }

  ownFile(name: string): string | undefined {
    return this.isPersistent && !this.#holder!.cache!.readonly ? this.#pathOf(name, '') : undefined;
  }

  keepWithResolutions(kept: KeptWithResolutions): void {
    this.notes.require(({ paths }) => kept.restore(paths));
    this.compiler.hooks.finishMake.tap({ name: 'ploadin', stage: LAST + 1 }, () => {
      if (this.isPersistent) this.notes.update({ paths: kept.save() });
    });
  }

  forgetResolutions(): void {
    if (!this.#last) return;
    this.markChanged(this.#last.fileDependencies);
    // The cache's version names the first key, but the cache will hold the answers for this one.
    this.notes.dropCache();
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

  #openNotes(version: string): string {
    const { notes, compiler } = this;
    const { portable, readonly = false } = this.#holder!.cache!;
    // With no plugin too, rspack 2.3 may abort on a portable cache that is moved a second time.
    if (portable)
      notes.require(({ folders }) => folders.length < 2 || folders[1] === compiler.context);
    const token = notes.open(this.#pathOf('ploadin-notes', version), readonly);
    if (portable)
      notes.update({ folders: [...new Set([...notes.current.folders, compiler.context])] });
    return token;
  }

  /** The folder of rspack 1.7 holds one cache for each name, mode and version. */
  #pathOf(prefix: string, version: string): string {
    const { name, options } = this.compiler;
    const { directory, location = directory } = this.#holder!.cache!.storage!;
    const hash = digest(`${name} ${options.mode} ${relative(directory, location)} ${version}`);
    // The new cache of rspack 2.3 turns itself off if its folder has a file that it does not know.
    const { experiments } = options as { experiments?: { newCache?: unknown } };
    return join(experiments?.newCache ? directory : location, `${prefix}-${hash}`);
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
