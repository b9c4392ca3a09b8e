import type { NativeContext } from './native';

/** What a bundler's resolutions depend on, as it is kept on disk with them. */
export interface KeptWithResolutions {
  save(): [string, string][];
  /** Takes up what an earlier start has saved. Gives false if that no longer holds. */
  restore(saved: readonly [string, string][]): boolean;
}

/**
 * The ways to have a bundler build a module again. Its caches know a loader by its place in the
 * rules, and not by its code or its options.
 */
export interface Caches {
  readonly isPersistent: boolean;
  /** A path in the persistent cache for a file of ours, if there is such a cache to write to. */
  ownFile(name: string): string | undefined;
  /**
   * Adds a text's hash to the persistent cache's version. `addition` is called just before the
   * bundler opens that cache: never if there is none, or if it is open already.
   */
  extendVersion(addition: () => string): void;
  /** Keeps a module for as long as its compiler lives, and no longer. */
  rebuildAtNextStart(context: NativeContext): void;
  /** Whether `rebuildAtNextStart` also reaches a module whose loader has imported the marked one. */
  readonly handsMarkToImporters: boolean;
  /** Has the next start ask again where each import leads and which rules match it. */
  resolveAtNextStart(): void;
  /** Only a bundler that keeps resolutions on disk has this. */
  keepWithResolutions?(kept: KeptWithResolutions): void;
  /** Before a watch build: asks again where each import leads and which rules match it. */
  forgetResolutions(): void;
}
