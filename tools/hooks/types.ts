import type { AnyListener, Failure, HookType } from './hook';

/** Hooks by name. */
export type Lifecycle = Record<
  string,
  { readonly type: HookType; remove(listener: never): unknown }
>;

/** Listeners by the name of their hook. */
export type Listeners<Hooks extends Lifecycle> = {
  [Name in keyof Hooks]?: Parameters<Hooks[Name]['remove']>[0];
};

/** What `use` takes. */
export interface Plugin<Hooks extends Lifecycle, Apis = unknown> {
  /** Unique within the system. */
  name: string;
  /** For the plugin's own use. */
  version?: string;
  /** Its listeners. */
  hooks?: Listeners<Hooks>;
  /** Its listeners for one call each. They come after `hooks`. */
  onceHooks?: Listeners<Hooks>;
  /** What `getPluginApis` gives other plugins. */
  apis?: Apis;
}

/** One `emit` of a hook that has listeners. */
export interface EachEvent {
  /** A number that is the same in `beforeEach` and `afterEach`. */
  readonly id: number;
  /** The hook's name. */
  readonly name: string;
  /** The kind of hook. */
  readonly type: HookType;
  /** The arguments of the emit. After a waterfall hook, they are its result. */
  readonly args: unknown[];
  /** The hook's context. */
  readonly context: unknown;
  /** In `afterEach`, the milliseconds that each plugin or tag took. */
  readonly pluginExecTime?: Record<string, number>;
}

/** A listener's failure in a plugin system. */
export interface ErrorEvent extends Failure {
  /** The hook's name. */
  name: string;
}

export type ListenersByName = Record<string, AnyListener | undefined>;
