/** What records need of an adapter. */
import type {
  Execution,
  HostClasses,
  HostCompilation,
  HostContext,
  HostModule,
} from '../bundler/host';
import type { KnownPackages } from '../bundler/known-packages';
import type { Cargo } from './module-data';

export interface RecordsAdapter {
  readonly classes: HostClasses;
  readonly known: KnownPackages;
  /** Starts keeping track of what modules carry. */
  trackModules(stamps: StampJudge): ModuleTracker;
}

/** For a bundler that can ask, before it uses a cached module, whether to build it anew. */
export interface StampJudge {
  /** Whether any instance makes stamps. */
  readonly areUsed: boolean;
  isStale(cargo: Cargo): Promise<boolean>;
}

/** Finds the cargo of modules, and has them built anew. */
export interface ModuleTracker {
  /** The cargo of exactly the modules that the entries lead to, by module identifier. */
  survey(compilation: HostCompilation): ReadonlyMap<string, Cargo>;
  /** A module that the last survey found with a stamp. */
  find(compilation: HostCompilation, identifier: string): HostModule;
  /** The cargo of a module that `importModule` runs. */
  cargoOfExecuted(execution: Execution): Cargo | undefined;
  /** Builds a module again once all others are built, and follows its new imports. */
  rebuild(compilation: HostCompilation, module: HostModule): Promise<void>;
  /** Hears of each loader context before its loaders run. */
  entered?(context: HostContext): void;
  /** Hears that a loader has added to its module's cargo. */
  stored?(context: HostContext, cargo: Cargo): void;
  /** Hears, before a build, of stamps that have a new value since the last one. */
  expire?(stamps: readonly string[]): void;
}
