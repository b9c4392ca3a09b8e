/** What records need of an adapter. */
import type {
  NativeClasses,
  NativeCompilation,
  NativeContext,
  NativeModule,
} from '../bundler/native';
import type { KnownPackages } from '../bundler/known-packages';
import type { ModuleData } from './module-data';

export interface RecordsAdapter {
  readonly classes: NativeClasses;
  readonly known: KnownPackages;
  /** `isStale` is for a bundler that asks, before it uses a cached module, whether to build it. */
  trackModules(isStale: (data: ModuleData) => Promise<boolean>): ModuleTracker;
}

/**
 * Keeps data with modules, in a place that the bundler caches with them and empties when it builds
 * them anew. So a module has just what its last build stored.
 */
export interface ModuleTracker {
  /** Adds to the data of the module that a loader is building. */
  store(context: NativeContext, data: ModuleData): void;
  /** Gives the same object for as long as the module's data is the same. */
  dataOf(module: NativeModule): ModuleData | undefined;
  /** Exactly the modules that the entries lead to. Cheap to leave early. */
  modules(compilation: NativeCompilation): Iterable<NativeModule>;
  /** The data of those modules, if that can be had without looking at each. */
  collectAtOnce?(compilation: NativeCompilation): ModuleData[] | undefined;
  /** Gives what makes a loader's module adopt the data of the modules that the loader imports. */
  followImports(compilation: NativeCompilation): (context: NativeContext) => void;
  /** Builds modules again once all others are built, and follows their new imports. */
  rebuild(compilation: NativeCompilation, modules: readonly NativeModule[]): Promise<void>;
  /** Hears, before a build, of stamps that have a new value since the last one. */
  expire?(stamps: readonly string[]): void;
}
