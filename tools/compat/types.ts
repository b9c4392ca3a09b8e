/** One pattern, a list of which any must match, or such lists to include and to exclude. */
export type FilterPatterns =
  | string
  | RegExp
  | readonly (string | RegExp)[]
  | {
      include?: string | RegExp | readonly (string | RegExp)[];
      exclude?: string | RegExp | readonly (string | RegExp)[];
    };

/** Hook filters in Rollup's form. A string is a glob for an `id`, and a part of the text for `code`. */
export interface HookFilters {
  /** The modules that `transform` gets. */
  transform?: { id?: FilterPatterns; code?: FilterPatterns };
  /** The modules that `load` gets. */
  load?: { id?: FilterPatterns };
  /** The requests that `resolveId` gets. */
  resolveId?: { id?: FilterPatterns };
}

/** How to run a plugin that was written for Rollup or unplugin. */
export interface CompatSettings {
  /** Filters for the plugin's hooks. They add to those that it declares. */
  filter?: HookFilters;
  /**
   * If it is not set, the hooks see what they would see on Rollup. `false` is your word that they
   * are pure, so that their results may come from the persistent cache. With `true`, they run again
   * for all of their modules in every watch build.
   */
  stateful?: boolean;
  /**
   * A text that changes whenever the plugin's results do. With `stateful: false`, a plugin that is
   * made already needs one, or its modules are built again at each start.
   */
  key?: string;
  /** The bundler that an unplugin is told it is on. The default is the one that is running. */
  framework?: 'webpack' | 'rspack' | 'rollup' | 'vite';
}

/** A plugin for webpack and for rspack. */
export interface CompatPlugin {
  /** The bundler calls this method. */
  apply(compiler: object): void;
}
