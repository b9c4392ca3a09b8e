import type { Router } from './resolving/router';
import type { Execution, HostClasses, HostCompilation, HostCompiler } from './bundler/host';
import type { HostContext, HostModule } from './bundler/host';
import type { TextFilter } from './helpers/text-filter';
import type { Cargo } from './records/module-data';
import type { Bundler } from './bundler/types';

/** All that differs between bundlers, for one compiler. */
export interface Adapter {
  readonly bundler: Bundler;
  readonly classes: HostClasses;
  /** Loader context members that the bundler lacks or gets wrong. */
  readonly contextMembers: ContextMembers;
  /** Keys for a `use` item that make the bundler skip content which cannot match. */
  contentCondition(filter: TextFilter): object;
  /** Adds to the persistent cache's version, if there is such a cache. */
  extendCacheVersion(addition: () => string): void;
  /** Sends imports through the router, as few of them as the bundler allows. */
  route(router: Router): void;
  /** Starts keeping track of what modules carry. */
  trackModules(stamps: StampJudge): ModuleTracker;
  /** How many plugins that run outside JavaScript have been applied so far. */
  countNativePlugins(): number;
  /** Why a `use` item does not run on the main JavaScript thread, if it does not. */
  whyOffThread(item: Record<string, unknown>, rule: Record<string, unknown>): string | undefined;
}

export type ContextMembers = Readonly<
  Record<string, (context: HostContext, plugin: string) => unknown>
>;

/** For a bundler that can ask, before it uses a cached module, whether to build it anew. */
export interface StampJudge {
  /** Whether any instance makes stamps. */
  areUsed(): boolean;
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

/** What a published entry file hands to core. */
export interface Platform {
  /** The adapter for a compiler. Throws, naming `plugin`, if its bundler is not supported. */
  adapterFor(compiler: HostCompiler, plugin: string): Adapter;
  /** The path of a file that a bundler or a thread loads by itself. */
  pathOf(file: 'loader' | 'pitch-loader' | 'virtual-loader' | 'worker-thread'): string;
}

/** Set once, by `adapters/platform.ts`, which every entry file that needs it imports. */
export let platform: Platform;

export function setPlatform(implementation: Platform): void {
  platform = implementation;
}
