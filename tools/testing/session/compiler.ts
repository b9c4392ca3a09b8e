/** A compiler as the kit drives it. */
import type { NativeCompilation, NativeCompiler } from '../../../core/bundler/native';
import type { Hook } from '../../../core/bundler/types';

type Messages = { message: string; moduleName?: string; file?: string; loc?: string }[];

export interface KitStats {
  readonly compilation: NativeCompilation;
  toJson(options: object): Record<'errors' | 'warnings', Messages>;
}

export type Handler = (error: Error | null) => void;

export interface Watching {
  invalidate(): void;
  close(callback: () => void): void;
}

export interface WatchFileSystem {
  /** A Watchpack, once `watch` has been called. Plugins listen to it. */
  readonly watcher?: { emit(event: string, path: string, time: number): void };
  watch(
    files: Iterable<string>,
    folders: Iterable<string>,
    missing: Iterable<string>,
    startTime: number,
    options: object,
    notify: (
      error: null,
      fileTimes: Map<string, unknown>,
      folderTimes: Map<string, unknown>,
      changed: Set<string>,
      removed: Set<string>,
    ) => void,
    notifyAtOnce?: (path: string, time: number) => void,
  ): { close(): void; pause(): void };
}

export interface KitCompiler extends NativeCompiler {
  readonly options: NativeCompiler['options'] & {
    readonly watchOptions: { ignored?: unknown; poll?: boolean | number };
    readonly recordsOutputPath?: string | false;
  };
  readonly hooks: NativeCompiler['hooks'] & Record<'invalid' | 'emit', Hook<[]>>;
  readonly inputFileSystem: { purge?(): void } | null;
  readonly watchFileSystem: WatchFileSystem;
  outputFileSystem: NativeCompiler['outputFileSystem'];
}

/** One compiler, or a multi-compiler. */
export interface Runner {
  readonly compilers?: KitCompiler[];
  run(handler: Handler): void;
  watch(options: object, handler: Handler): Watching;
  close(callback: (error?: Error | null) => void): void;
}
