import type { SourceMap } from '../bundler/loader-types';
import type { Compilation, JsonValue } from '../bundler/types';
import type { RecordReader } from '../coordinator/types';
import type { ModuleRecord } from '../records/types';

/** A group of modules that is written to the same files. */
export interface Chunk<Data = JsonValue> {
  /** The name of the chunk. A chunk that `import()` makes usually has none. */
  readonly name: string | undefined;
  /** The names of the chunk's scripts and stylesheets. */
  readonly files: string[];
  /** True if a page loads the chunk with an entry, and false if it is loaded on demand. */
  readonly isEntry: boolean;
  /** The plugin's records of the chunk's modules, in the order of their imports. */
  readonly records: ModuleRecord<Data>[];
}

/** A module in one layer, and the files that a page needs to run it. */
export interface ModuleFiles {
  /** The module's absolute path with its query and fragment, or a virtual module's id. */
  readonly resource: string;
  /** The module's layer, if it is in one. */
  readonly layer: string | undefined;
  /** What the runtime's `require` takes. A module that was merged into another has none. */
  readonly id: string | number | undefined;
  /** Whether that `require` gives a promise, as it does for a module with a top-level `await`. */
  readonly isAsync: boolean;
  /**
   * The scripts and stylesheets of the entry or the `import()` that names the module. If none does,
   * they are those of every entry and `import()` that has it.
   */
  readonly files: string[];
  /** The chunks that `files` come from. `id` is what the runtime loads a chunk by. */
  readonly chunks: { readonly id: string | number; readonly files: string[] }[];
}

/** The options of `assets.bundle`. */
export interface BundleOptions {
  /** The name of the script, which may have `[contenthash]`. The default is the request's own name. */
  filename?: string;
  /** Names to replace with code in this script alone, as `build.define` does. */
  define?: Record<string, string>;
}

/** An asset's new content. `map` describes this change alone. */
export type AssetUpdate = string | Uint8Array | { code: string; map?: SourceMap | string | null };

/** An element that `addTag` adds to an HTML page. */
export interface Tag {
  /** The name of the element, such as `'link'`. */
  tag: string;
  /** An attribute that is `true` has no value. One that is `false` or `undefined` is left out. */
  attributes?: Record<string, string | number | boolean | undefined>;
  /** The text inside the element. */
  text?: string;
  /** The element goes to the end of this part of the page. The default is `'head'`. */
  place?: 'head' | 'body';
}

/** The place in the source that a warning or an error is about. */
export interface SourcePosition {
  /** A path that is absolute, or relative to the project's folder. */
  file?: string;
  /** The line, counted from 1. */
  line?: number;
  /** The column, which is shown as you give it. */
  column?: number;
}

/** The object that an `onAssets` callback gets. It reads and changes the output of one build. */
export interface Assets<Data = JsonValue> extends RecordReader<Data> {
  /**
   * The plugin's records of exactly the modules in this build. They are sorted by resource, and
   * then in the order of the calls.
   */
  readonly records: ModuleRecord<Data>[];
  /** The chunks of the build, sorted by name. */
  readonly chunks: Chunk<Data>[];
  /** Every module that is in a chunk, once for each of its layers, with the files that load it. */
  readonly modules: ModuleFiles[];
  /** The sorted names of all assets that exist at this moment. */
  readonly names: string[];
  /** The bundler's own compilation. */
  readonly compilation: Compilation;
  /** Returns an asset's content: a string if it is UTF-8, and a Buffer otherwise. */
  readonly read: (name: string) => string | Buffer;
  /**
   * Adds a file to the output, and returns its name with `[contenthash]` filled in. `info` becomes
   * the bundler's asset info.
   *
   * @example
   * const name = assets.emit('data.[contenthash:8].json', '{}');
   */
  readonly emit: (
    name: string,
    content: string | Uint8Array,
    options?: { info?: object },
  ) => string;
  /**
   * Replaces an asset's content. The source map stays right if you only add text around the old
   * content, or if you give `{ code, map }`.
   *
   * @example
   * assets.update('main.js', (old) => `'use strict';${old}`);
   */
  readonly update: <Old extends string | Buffer = string>(
    name: string,
    content: AssetUpdate | ((old: Old) => AssetUpdate),
  ) => void;
  /**
   * Builds a script of its own with the project's rules, such as a service worker, and gives its
   * name. No page loads it, and its sources are watched.
   *
   * @example
   * await assets.bundle('./sw.js', { define: { FILES: JSON.stringify(assets.names) } });
   */
  readonly bundle: (request: string, options?: BundleOptions) => Promise<string>;
  /** Takes an asset out of the output. */
  readonly remove: (name: string) => void;
  /**
   * Adds an element to an HTML page, and escapes your values. Use it at the stage `'html'`.
   *
   * @example
   * assets.addTag('index.html', { tag: 'link', attributes: { rel: 'icon', href: '/icon.svg' } });
   */
  readonly addTag: (page: string, tag: Tag) => void;
  /**
   * Returns the URL of an asset, which starts with `output.publicPath`. If that is `'auto'`, the
   * URL is relative to `page`, or to the output folder if you give no page.
   */
  readonly url: (name: string, page?: string) => string;
  /**
   * Returns the name of the file that an asset module became, or `undefined` if there is none. Pass
   * the module's resource, or its id if it is a virtual module.
   */
  readonly fileOf: (resource: string) => string | undefined;
  /** Adds a warning to the build. */
  readonly warn: (warning: string | Error, position?: SourcePosition) => void;
  /** Adds an error, which fails the build. The callback goes on. */
  readonly error: (error: string | Error, position?: SourcePosition) => void;
}

/**
 * When an `onAssets` callback runs. `'add'` is first, and is the default. `'optimize'` is after
 * minifying. `'html'` is after pages are made. `'final'` is last, when all names have their final
 * hashes.
 */
export type AssetStage = 'add' | 'optimize' | 'html' | 'final';
