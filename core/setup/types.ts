import type { Assets, AssetStage } from '../assets/types';
import type { Bundler, Compiler, JsonValue, Logger, Stats } from '../bundler/types';
import type { ResolveCallback } from '../resolving/types';
import type { VirtualCallback, VirtualOptions } from '../virtual/types';

/** A test of a path or a query, as in the bundler's own rules. A string matches a prefix, or is a glob if it has a `*`. */
export type RuleCondition =
  | string
  | RegExp
  | ((value: string) => boolean)
  | readonly RuleCondition[]
  | { and?: readonly RuleCondition[]; or?: readonly RuleCondition[]; not?: RuleCondition };

/** Which modules an instance's loader gets. */
export interface Rule {
  /** Paths that must match. */
  test?: RuleCondition;
  /** Paths that must match too. */
  include?: RuleCondition;
  /** Paths that must not match. */
  exclude?: RuleCondition;
  /** Queries that must match. */
  resourceQuery?: RuleCondition;
  /** Paths that the importing module must match. */
  issuer?: RuleCondition;
  /** Kinds of import that must match, such as `esm`, `commonjs` or `url`. */
  dependency?: RuleCondition;
  /** The module type of all that match, whatever `code` says. */
  type?: string;
  /** Whether those modules have side effects. */
  sideEffects?: boolean;
  /** The options of their type's generator, such as an asset's `filename`. */
  generator?: object;
  /** Runs the loader before or after the ordinary ones. */
  enforce?: 'pre' | 'post';
  /** Skips modules whose content lacks this substring or pattern. It never skips `pitch`. */
  code?: string | RegExp;
  /** For `context.getOptions()`, or for the worker. */
  options?: object;
  /** The path or URL of a module whose default export runs in a thread, in place of `loader`. */
  worker?: string | URL;
}

/** What `setup` gets. Callbacks may be async; one that throws fails that build. */
export interface Build<Data = JsonValue> {
  /** The bundler that runs this compiler. */
  readonly bundler: Bundler;
  /** The native compiler. */
  readonly compiler: Compiler;
  /** The compiler's logger, under the class's name. */
  readonly logger: Logger;
  /** Adds this instance's loader for the modules that match. */
  readonly rule: (rule: Rule) => void;
  /** Runs before each build, and ends before any loader runs. Gets absolute paths. */
  readonly onStart: (
    callback: (files: { changed: string[]; removed: string[] }) => unknown,
  ) => void;
  /** Runs once per build, when its assets exist. Never for a child compiler. */
  readonly onAssets: (
    callback: (assets: Assets<Data>) => unknown,
    options?: { stage?: AssetStage },
  ) => void;
  /** Runs after each build. */
  readonly onEnd: (callback: (result: { stats: Stats }) => unknown) => void;
  /** Runs once when the compiler or its watcher closes. */
  readonly onClose: (callback: () => unknown) => void;
  /**
   * Redirects the imports whose request equals a string or matches a RegExp. A callback that
   * returns a promise must be declared `async`.
   */
  readonly resolve: (filter: string | RegExp, callback: ResolveCallback) => void;
  /**
   * Serves a module that has no file, or with a RegExp a family of them. Its code may derive from all
   * of the build's records.
   */
  readonly virtual: (
    id: string | RegExp,
    generate: VirtualCallback<Data>,
    options?: VirtualOptions,
  ) => void;
  /** Runs a module first in every entry. The entries keep their exports. */
  readonly entry: (request: string) => void;
  /** The file that the project's resolver finds from a folder, or from the context. For any callback. */
  readonly resolvePath: (request: string, folder?: string) => Promise<string | undefined>;
  /** Asks a watching compiler for a new build. */
  readonly invalidate: () => void;
}
