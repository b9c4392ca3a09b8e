import type { BundledScript } from '../assets/bundle';
import type { Caches } from '../bundler/caches';
import type { NativeCompiler, NativeContext, NativeResolver } from '../bundler/native';
import type { Bundler, Environment } from '../bundler/types';
import type { TextFilter } from '../helpers/text-filter';
import type { ContextMembers } from '../loader/context';
import type { SideLoaderAdapter } from '../loader/side-modules';
import type { RecordsAdapter } from '../records/tracker';
import type { ExternalsList } from '../resolving/externals';
import type { ImportRedirector } from '../resolving/redirector';

/** All that differs between bundlers, for one compiler. */
export interface Adapter extends RecordsAdapter, SideLoaderAdapter {
  readonly bundler: Bundler;
  readonly env: Environment;
  readonly caches: Caches;
  /** What the bundler puts before a `#` that belongs to a path. */
  readonly hashEscape: string;
  /** Loader context members that the bundler lacks or gets wrong. */
  readonly contextMembers: ContextMembers;
  /** Keys for a `use` item that make the bundler skip content which cannot match. */
  contentCondition(filter: TextFilter): object;
  /** Overrules the module's package and rules. With `true`, its imports stay even if its exports are inlined. */
  setSideEffects(context: NativeContext, hasAny: boolean): void;
  /** A resolver of imports that sees the files as they are in this build. */
  resolver(options?: object): NativeResolver;
  /** All that may make an import external, in the order in which the bundler asks. */
  externals(): readonly ExternalsList[];
  /** Gives what to put into `resolve.alias` for these aliases to win over all other settings. */
  prepareAliases(aliases: Record<string, string | false>): Record<string, string | false>;
  /** Whether the `generator` of a rule takes effect for modules of this type. */
  usesRuleGenerator(type: string): boolean;
  /** Has a module run once, before the own modules of each entry. */
  addEntry(request: string, plugin: string): void;
  /** The requests that `addEntry` has added, if the bundler leaves them out of plugins' entries. */
  requestsForAddedEntries(): readonly string[];
  /** Readies the bundler for a rule's `layer`, `issuerLayer` and `with`, or throws if it is too old. */
  prepareForRule(rule: object, plugin: string): void;
  /** Sets the child compiler of `assets.bundle` up as the bundler would for this one entry. */
  prepareBundle(child: NativeCompiler, script: BundledScript): void;
  /** Before the first build: shows imports to the redirector, as few of them as the bundler allows. */
  redirectImports(redirector: ImportRedirector): void;
  /** Keeps `externals` from matching the requests of side modules, which hold paths of loaders. */
  bundleSideModules(): void;
  /** Has the bundler take the address of a virtual module for a file. */
  placeVirtualModules(fileOf: (address: string) => string | undefined): void;
  /** Before the first build: works around plugins and loaders that a rule of ours would upset. */
  workAroundOtherLoaders(): void;
}

/** What can run only on the main thread. */
export type ThreadBound = 'rule' | 'asLoader' | 'virtual';

/** What a published entry file hands to core. */
export interface Platform {
  /** The adapter for a compiler. Throws, naming `plugin`, if its bundler is not supported. */
  adapterFor(compiler: NativeCompiler, plugin: string): Adapter;
  /** The path of a file that a bundler or a thread loads by itself. */
  pathOf(
    file: 'loader' | 'pitch-loader' | 'virtual-loader' | 'side-loader' | 'worker-thread',
  ): string;
  /** Fails a module whose loaders run in another thread, with the remedy for the usual causes. */
  reportOtherThread(context: NativeContext, plugin: string, what: ThreadBound): void;
}

/** Set once, by `adapters/shared/platform.ts`, which every entry file that needs it imports. */
export let platform: Platform;

export function setPlatform(implementation: Platform): void {
  platform = implementation;
}
