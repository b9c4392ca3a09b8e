import type {
  NativeClasses,
  NativeCompiler,
  NativePlugin,
  NativeRequest,
} from '../../core/bundler/native';

/** The paths to watch, with those that have come and gone since the last build. */
export type Paths = Iterable<string> & { added?: Iterable<string>; removed?: Iterable<string> };

export interface WatchFileSystem {
  watch(files: Paths, folders: Paths, missing: Paths, ...rest: unknown[]): unknown;
}

export interface RspackCompiler extends NativeCompiler {
  readonly watchFileSystem: WatchFileSystem | null;
  readonly webpack: NativeClasses & {
    readonly rspackVersion: string;
    readonly NormalModuleReplacementPlugin: new (
      filter: RegExp,
      change: (found: NativeRequest & { createData?: unknown }) => void,
    ) => NativePlugin;
  };
}
