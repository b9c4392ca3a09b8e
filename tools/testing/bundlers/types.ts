import type { NativeCompiler } from '../../../core/bundler/native';
import type { BundlerName } from '../../../core/bundler/types';

export type Config = Record<string, unknown>;

/** No cache, one in memory, or a persistent one. */
export type CacheChoice = undefined | 'memory' | { readonly folder: string };

/** A bundler that is installed. Finding it loads nothing. */
export interface InstalledBundler {
  readonly name: BundlerName;
  /** Its main file. */
  readonly path: string;
  load(): Promise<KitBundler>;
  /** Whether a plugin of this name only turns on one of the bundler's own ways to make chunks. */
  shapesChunks(plugin: string): boolean;
}

/** A loaded bundler, as the kit needs it. */
export interface KitBundler {
  readonly name: BundlerName;
  /** Callable: makes a compiler from a configuration. */
  readonly exports: Record<string, unknown> & ((config: object) => unknown);
  /** What `resolveLoader` needs for loaders to be found as packages are. */
  readonly loaderResolving?: Config;
  hasDiskCache(config: Config): boolean;
  /** The configuration with this cache in place of its own. */
  withCache(config: Config, cache: CacheChoice): Config;
  /** Keeps a watcher from varying its output by itself, where that can be done. */
  steadyWatcher?(compiler: NativeCompiler): void;
  /** Spares a persistent cache work that no edit of the project could make necessary. */
  speedUpCache?(compiler: NativeCompiler): void;
  /** Makes a compiler fit for a process that other compilers share. */
  shareProcess?(compiler: NativeCompiler): void;
  /** Whether the error that ended a build only means that a tap has never called back. */
  isUnanswered?(error: Error): boolean;
  /** Waits for a cache that is still being written after the compiler has closed. */
  cacheWritten?(folder: string): Promise<void>;
}
