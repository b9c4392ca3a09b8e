import type { HostClasses, HostCompiler, HostPlugin, HostRequest } from '../../core/bundler/native';

/** The paths to watch, with those that have come and gone since the last build. */
export type Paths = Iterable<string> & { added?: Iterable<string>; removed?: Iterable<string> };

export interface WatchFileSystem {
  watch(files: Paths, folders: Paths, missing: Paths, ...rest: unknown[]): unknown;
}

export interface RspackCompiler extends HostCompiler {
  readonly watchFileSystem: WatchFileSystem | null;
  readonly webpack: HostClasses & {
    readonly rspackVersion: string;
    readonly NormalModuleReplacementPlugin: new (
      filter: RegExp,
      change: (found: HostRequest & { createData?: unknown }) => void,
    ) => HostPlugin;
  };
}
