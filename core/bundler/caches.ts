import type { HostContext } from './host';

/** A bundler's caches know a loader by its place in the rules, not by its code or its options. */
export interface Caches {
  /**
   * Adds a text's hash to the persistent cache's version. `addition` is called just before the
   * bundler opens that cache: never if there is none, or if it is open already.
   */
  extendVersion(addition: () => string): void;
  /** Keeps a module for as long as its compiler lives, and no longer. */
  rebuildAtNextStart(context: HostContext): void;
  /** For a bundler that keeps resolutions on disk: they hold only for what `key` gives at a start. */
  tieResolutionsTo?(key: () => string | undefined): void;
  /** Before a watch build: asks again where each import leads and which rules match it. */
  forgetResolutions(): void;
}
