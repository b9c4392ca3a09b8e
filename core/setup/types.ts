import type { Assets, AssetStage } from '../assets/types';
import type { Bundler, Compiler, Environment, JsonValue, Logger, Stats } from '../bundler/types';
import type { Awaitable } from '../helpers/values';
import type { ResolveCallback } from '../resolving/types';
import type { VirtualCallback, VirtualOptions } from '../virtual/types';

/**
 * A test of a path, a query or a kind of import. A string matches the start of the value. For
 * paths, a string may be relative to the project's folder, and is a glob if it has a `*`.
 */
export type RuleCondition =
  | string
  | RegExp
  | ((value: string) => boolean)
  | readonly RuleCondition[]
  | { and?: readonly RuleCondition[]; or?: readonly RuleCondition[]; not?: RuleCondition };

/** Picks the modules that the plugin's loader gets. A module must meet every condition. */
export interface Rule {
  /** The module's path must match. */
  test?: RuleCondition;
  /** The module's path must match this too. */
  include?: RuleCondition;
  /** The module's path must not match. */
  exclude?: RuleCondition;
  /** The module's query must match. The query starts with `?`. */
  resourceQuery?: RuleCondition;
  /** The path of the importing module must match. */
  issuer?: RuleCondition;
  /** The kind of import must match, such as `'esm'`, `'commonjs'` or `'url'`. */
  dependency?: RuleCondition;
  /** The layer of the importing module must match. */
  issuerLayer?: RuleCondition;
  /** The import's attributes must match, as `{ type: 'text' }` does for `with { type: 'text' }`. */
  with?: Record<string, RuleCondition>;
  /** Puts the modules into this layer. */
  layer?: string;
  /** The bundler's resolve options for the imports of these modules, such as `conditionNames`. */
  resolve?: object;
  /**
   * Sets the module type, whether or not `code` matches. Use `'javascript/auto'` if the loader
   * turns an image into a script.
   */
  type?: string;
  /** Says whether the modules have side effects. */
  sideEffects?: boolean;
  /** Options for the module type, such as an asset's `filename`. It needs `type`. */
  generator?: object;
  /** Runs the loader before (`'pre'`) or after (`'post'`) the ordinary loaders. */
  enforce?: 'pre' | 'post';
  /**
   * Places the loader among those with the same `enforce`. With 0 or more, it runs after the
   * configuration's loaders. With less, it runs before them. If two rules have the same number, the
   * one that was added first runs first.
   */
  order?: number;
  /**
   * The content must contain this text or match this pattern. With a list, one match is enough.
   * It does not apply to `pitch`.
   */
  code?: string | RegExp | readonly (string | RegExp)[];
  /** With `false`, the class's `pitch` does not run for this rule, and rspack applies `code` natively. */
  pitch?: boolean;
  /**
   * Is asked in each build about each module that the loader has run on, also if that was in an
   * earlier build. If it gives `true`, the module is built again, and it is asked once more.
   */
  isOutdated?: (resource: string) => Awaitable<boolean>;
  /** The loader reads these with `context.getOptions()`. A worker gets them too. */
  options?: object;
  /**
   * A module whose default export runs in a thread, in place of `loader`. Give its URL, or its path
   * from the project's folder.
   */
  worker?: string | URL;
}

/** Returns the request of each entry, by its name. */
export type EntriesCallback = (source: {
  /** Starts a watch build when this file, folder or glob changes. */
  readonly addDependency: (path: string | URL) => void;
}) => Awaitable<Record<string, string>>;

/**
 * The object that `setup` gets. Call its methods before the first `await` in `setup`. Callbacks may
 * be async, and one that throws fails that build.
 */
export interface Build<Data = JsonValue> {
  /** The name and the version of the bundler that is running. */
  readonly bundler: Bundler;
  /** The name, the mode and the platform of this compiler. No module is reused under another. */
  readonly env: Environment;
  /** The bundler's own compiler. Its `context` is the project's folder. */
  readonly compiler: Compiler;
  /** Writes to the terminal, under the name of the plugin's class. */
  readonly logger: Logger;
  /**
   * Runs this plugin's loader for the modules that match.
   *
   * @example
   * build.rule({ test: /\.tsx?$/, include: 'src', code: 'translate(' });
   */
  readonly rule: (rule: Rule) => void;
  /**
   * Runs before each build. No loader starts until the callback has ended. `changed` and `removed`
   * are the absolute paths that have caused a watch build. `isWatching` is true for
   * every build of a watcher, including its first.
   */
  readonly onStart: (
    callback: (start: { changed: string[]; removed: string[]; isWatching: boolean }) => unknown,
  ) => void;
  /**
   * Runs once in each build, when the output files exist but are not written yet. It does not run
   * for child compilers.
   *
   * @example
   * build.onAssets(({ names, emit }) => emit('files.txt', names.join()), { stage: 'final' });
   */
  readonly onAssets: (
    callback: (assets: Assets<Data>) => unknown,
    options?: { stage?: AssetStage },
  ) => void;
  /** Runs after each build, also after one that has errors. */
  readonly onEnd: (callback: (result: { stats: Stats }) => unknown) => void;
  /** Runs once when the compiler or its watcher closes. */
  readonly onClose: (callback: () => unknown) => void;
  /**
   * Redirects the imports whose request equals the string or matches the RegExp. With a list, one
   * match is enough. A callback that returns a promise must be declared with `async`.
   *
   * @example
   * build.resolve('lodash', () => 'lodash-es');
   */
  readonly resolve: (
    filter: string | RegExp | readonly (string | RegExp)[],
    callback: ResolveCallback,
  ) => void;
  /**
   * Serves a module that has no file. With a RegExp, it serves every id that matches. The callback
   * runs in every build that uses the module, unless `options` has `cache: true`.
   *
   * @example
   * build.virtual('virtual:found', ({ records }) => `export default ${records.length};`);
   */
  readonly virtual: (
    id: string | RegExp,
    callback: VirtualCallback<Data>,
    options?: VirtualOptions,
  ) => void;
  /**
   * Runs a module once, before the modules of each entry. The entries keep their exports.
   *
   * @example
   * build.entry('./src/polyfills.js');
   */
  readonly entry: (request: string) => void;
  /**
   * Adds entries, each with a name and a request. The callback runs before each build, so entries can
   * come and go in watch mode.
   *
   * @example
   * build.addEntries(() => ({ admin: './src/admin.js' }));
   */
  readonly addEntries: (callback: EntriesCallback) => void;
  /**
   * Replaces names in all scripts with code, as DefinePlugin does.
   *
   * @example
   * build.define({ VERSION: JSON.stringify('1.2.3'), 'import.meta.env.SSR': 'false' });
   */
  readonly define: (definitions: Record<string, string>) => void;
  /**
   * Adds to the configuration's `resolve.alias`, and wins over it. A path that starts with `./` is
   * relative to the project's folder.
   *
   * @example
   * build.alias({ react: 'preact/compat', '@pages': './src/pages' });
   */
  readonly alias: (aliases: Record<string, string | false>) => void;
  /**
   * Finds the file that an `import` in `folder` would get, or gives `undefined`. The folder
   * defaults to the project's folder. You can call it from any callback. A module whose code
   * depends on the answer is built again when the answer changes.
   *
   * @example
   * const file = await build.resolvePath('react/package.json');
   */
  readonly resolvePath: (request: string, folder?: string) => Promise<string | undefined>;
  /**
   * Tells whether an `import` in `folder` would be left out of the bundle: by a `resolve` callback,
   * by `externals`, or as a built-in module of the target.
   *
   * @example
   * const isLeftOut = await build.isExternal('node:fs');
   */
  readonly isExternal: (request: string, folder?: string) => Promise<boolean>;
  /** Asks a watching compiler for a new build. Outside watch mode it does nothing. */
  readonly invalidate: () => void;
  /**
   * Has the next start ask the `resolve` callbacks and the functions in rules again, for answers
   * that no cache key covers. On rspack that start is cold.
   */
  readonly resolveAtNextStart: () => void;
}
