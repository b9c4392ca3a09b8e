import { isAtLeast } from '../../core/helpers/values';
import type { RspackCompiler } from './types';

interface Snapshot {
  immutablePaths?: unknown[];
}

interface CacheHolder {
  cache?: { type?: string; version?: string; snapshot?: Snapshot };
  snapshot?: Snapshot;
}

/** The persistent cache's options, if there is one. rspack reads them when its first build begins. */
export class CacheOptions {
  constructor(private readonly compiler: RspackCompiler) {}

  get isPersistent(): boolean {
    return this.#holder?.cache?.type === 'persistent';
  }

  extendVersion(addition: () => string): void {
    if (!this.isPersistent) return;
    const holder = this.#holder!;
    holder.cache = { ...holder.cache, version: `${holder.cache!.version ?? ''}|${addition()}` };
  }

  /** rspack then never looks for the folder's paths on disk. */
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

  get #holder(): CacheHolder | undefined {
    const options = this.compiler.options as CacheHolder & { experiments?: CacheHolder };
    return isAtLeast(this.compiler.webpack.rspackVersion, '2') ? options : options.experiments;
  }
}
