import type { SourceMap } from '../bundler/loader-types';
import type { Compilation, JsonValue } from '../bundler/types';
import type { ModuleRecord } from '../records/types';

/** A chunk of the output. */
export interface Chunk<Data = JsonValue> {
  /** Its name, if it has one. */
  readonly name: string | undefined;
  /** Its files. */
  readonly files: string[];
  /** Whether a page loads it with an entry, and not on demand. */
  readonly isEntry: boolean;
  /** The records of its modules, in import order. */
  readonly records: ModuleRecord<Data>[];
}

/** An asset's new content. `map` leads from it to the old content. */
export type AssetUpdate = string | Uint8Array | { code: string; map?: SourceMap | string | null };

/** An element for a page. */
export interface Tag {
  /** Its name, such as `link`. */
  tag: string;
  /** `true` gives an attribute with no value; `false` and `undefined` give none. */
  attributes?: Record<string, string | number | boolean | undefined>;
  /** Its content. */
  text?: string;
  /** It goes to the end of this; `head` unless set. */
  place?: 'head' | 'body';
}

/** What a warning or an error is about. */
export interface SourcePosition {
  /** A path, absolute or from the context. */
  file?: string;
  /** From 1. */
  line?: number;
  /** Shown as it is given. */
  column?: number;
}

/** What an `onAssets` callback gets. */
export interface Assets<Data = JsonValue> {
  /** The instance's records of exactly the modules in this build, by resource, then call order. */
  readonly records: ModuleRecord<Data>[];
  /** The chunks, sorted by name. */
  readonly chunks: Chunk<Data>[];
  /** The names of the assets so far, sorted. */
  readonly names: string[];
  /** The native compilation. */
  readonly compilation: Compilation;
  /** An asset's content: a string, or a Buffer if it is not UTF-8. */
  readonly read: (name: string) => string | Buffer;
  /** Adds an asset. Fills in `[contenthash]` or `[contenthash:8]`, and returns the name. */
  readonly emit: (
    name: string,
    content: string | Uint8Array,
    options?: { info?: object },
  ) => string;
  /** Replaces an asset's content. Its source map is kept if text is only added around it, or with `map`. */
  readonly update: <Old extends string | Buffer = string>(
    name: string,
    content: AssetUpdate | ((old: Old) => AssetUpdate),
  ) => void;
  /** Takes an asset out of the output. */
  readonly remove: (name: string) => void;
  /** Adds an element to an HTML page. Its values stay text. */
  readonly addTag: (page: string, tag: Tag) => void;
  /** An asset's URL under `publicPath`. With `'auto'` it leads there from `page`, or from the top. */
  readonly url: (name: string, page?: string) => string;
  /** The name of the file that an asset module became, given its resource or its virtual id. */
  readonly fileOf: (resource: string) => string | undefined;
  /** Adds a warning to the build. */
  readonly warn: (warning: string | Error, position?: SourcePosition) => void;
  /** Fails the build. */
  readonly error: (error: string | Error, position?: SourcePosition) => void;
}

/** When an `onAssets` callback runs: first, after minifying, once pages exist, or after names are hashed. */
export type AssetStage = 'add' | 'optimize' | 'html' | 'final';
