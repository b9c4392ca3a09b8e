import type { SourceMap } from '../bundler/loader-types';
import type { Compilation, JsonValue } from '../bundler/types';
import type { ModuleRecord } from '../records/types';

/** A chunk of the output. */
export interface Chunk<Data = JsonValue> {
  /** Its name, if it has one. */
  readonly name: string | undefined;
  /** Its files. */
  readonly files: string[];
  /** The records of its modules, in import order. */
  readonly records: ModuleRecord<Data>[];
}

/** An asset's new content. `map` leads from it to the old content. */
export type Update = string | Uint8Array | { code: string; map?: SourceMap | string | null };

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
  readonly emit: (name: string, content: string | Uint8Array) => string;
  /** Replaces an asset's content. Its source map is kept if text is only added around it, or with `map`. */
  readonly update: (name: string, content: Update | ((old: string | Buffer) => Update)) => void;
  /** Takes an asset out of the output. */
  readonly remove: (name: string) => void;
  /** Adds a warning to the build. */
  readonly warn: (warning: string | Error) => void;
  /** Fails the build. */
  readonly error: (error: string | Error) => void;
}

/** When an `onAssets` callback runs: first, after minifying, or after names are hashed. */
export type AssetStage = 'add' | 'optimize' | 'final';
