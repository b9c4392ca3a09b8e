import { describe, problem } from '../../core/helpers/errors';
import { suggest } from '../../core/helpers/suggest';
import { startDebugging, type DebugOptions } from './debug';
import { stateOf, type Entry, type HookState, type Observer } from './hook';
import * as kinds from './kinds';
import type {
  AsyncHook,
  AsyncParallelHook,
  AsyncWaterfallHook,
  SyncHook,
  SyncWaterfallHook,
} from './kinds';
import { startMonitoring, type PerformanceMonitor } from './performance';
import type { EachEvent, ErrorEvent, Lifecycle, ListenersByName, Plugin } from './types';

const NAME = 'PluginSystem';

/** The five hook classes, by name. */
export interface HookClasses {
  readonly SyncHook: typeof SyncHook;
  readonly SyncWaterfallHook: typeof SyncWaterfallHook;
  readonly AsyncHook: typeof AsyncHook;
  readonly AsyncWaterfallHook: typeof AsyncWaterfallHook;
  readonly AsyncParallelHook: typeof AsyncParallelHook;
}

/**
 * A set of named hooks, and the plugins that listen to them.
 *
 * @example
 * const system = new PluginSystem({ saved: new SyncHook<[file: string]>() });
 * system.use({ name: 'logger', hooks: { saved: (file) => console.log(file) } });
 * system.lifecycle.saved.emit('a.js');
 */
export class PluginSystem<Hooks extends Lifecycle> {
  /** The hooks, by name. */
  readonly lifecycle: Hooks;
  readonly #states: ReadonlyMap<string, HookState>;
  readonly #plugins = new Map<string, { plugin: Plugin<Hooks>; entries: Set<Entry> }>();
  readonly #lockListeners = new Set<(isLocked: boolean) => void>();
  readonly #debuggers = new Set<() => void>();
  readonly #monitors = new Set<() => void>();
  #isLocked = false;

  constructor(hooks: Hooks = {} as Hooks) {
    this.lifecycle = hooks;
    this.#states = new Map(Object.entries(hooks).map(([name, hook]) => [name, stateOf(hook)]));
    for (const [name, state] of this.#states) state.label = `${state.type} "${name}"`;
  }

  /**
   * Adds a plugin and returns it. You may pass a function that makes the plugin. If the name is
   * taken or a hook does not exist, it throws and adds nothing.
   */
  use<const Name extends string, OwnApis = undefined>(
    given:
      | (Plugin<Hooks, OwnApis> & { name: Name })
      | ((system: this) => Plugin<Hooks, OwnApis> & { name: Name }),
  ): Plugin<Hooks, OwnApis> & { name: Name; apis: OwnApis } {
    this.#refuseIfLocked(typeof given === 'object' ? `add "${given?.name}"` : 'add a plugin');
    const plugin = typeof given === 'function' ? given(this) : given;
    const name: unknown = plugin?.name;
    if (typeof name !== 'string' || !name) {
      throw problem(NAME, `${describe(plugin)} has no name. Give the plugin a "name".`);
    }
    if (this.isUsed(name)) {
      throw problem(NAME, `A plugin named "${name}" is in use. Rename one, or remove() the first.`);
    }

    const additions = [plugin.hooks, plugin.onceHooks].flatMap((listeners, index) =>
      Object.entries((listeners ?? {}) as ListenersByName).map(([hook, listener]) => {
        const state = this.#stateNamed(hook, name);
        if (typeof listener === 'function') {
          return [state, { listener, tag: name, isOnce: index === 1 }] as const;
        }
        throw problem(
          name,
          `Its listener for "${hook}" is ${describe(listener)}. Give a function.`,
        );
      }),
    );
    for (const [state, entry] of additions) state.add(entry);
    this.#plugins.set(name, { plugin, entries: new Set(additions.map(([, entry]) => entry)) });
    return plugin as typeof plugin & { apis: OwnApis };
  }

  /** Removes a plugin and its listeners. */
  remove(name: string): void {
    this.#refuseIfLocked(`remove "${name}"`);
    const entries = this.#plugins.get(name)?.entries;
    for (const state of this.#states.values()) state.drop((entry) => entries?.has(entry) === true);
    this.#plugins.delete(name);
  }

  /** Whether a plugin of this name is in use. */
  isUsed(name: string): boolean {
    return this.#plugins.has(name);
  }

  /** The `apis` of a plugin that is in use. */
  getPluginApis<Name extends (keyof PluginApis & string) | (string & {})>(
    name: Name,
  ): Name extends keyof PluginApis ? PluginApis[Name] : unknown;
  /** The `apis` of a plugin, with their type taken from what `use` returned. */
  getPluginApis<OwnApis>(plugin: { name: string; apis: OwnApis }): OwnApis;
  getPluginApis(wanted: string | { name: string }): unknown {
    const name = typeof wanted === 'string' ? wanted : wanted.name;
    const used = this.#plugins.get(name);
    if (used) return used.plugin.apis;
    throw problem(
      NAME,
      `No plugin "${name}" is in use. ${suggest(name, [...this.#plugins.keys()])}`,
    );
  }

  /** Makes another system. `make` gets the five hook classes, and returns the hooks. */
  create<Others extends Lifecycle>(make: (classes: HookClasses) => Others): PluginSystem<Others> {
    return new PluginSystem(make(kinds));
  }

  /** Makes a system with new hooks of the same kinds, and with the same plugins if asked. */
  clone(withPlugins = false): PluginSystem<Hooks> {
    const hooks = Array.from(this.#states, ([name, { type, context }]) => {
      return [name, Reflect.construct(kinds[type], [context])];
    });
    const copy = new PluginSystem<Hooks>(Object.fromEntries(hooks));
    if (withPlugins) for (const { plugin } of this.#plugins.values()) copy.use(plugin);
    return copy;
  }

  /** Makes every change throw until `unlock` is called. The hooks can still emit. */
  lock(): void {
    this.#setLock(true);
  }

  /** Allows changes again. */
  unlock(): void {
    this.#setLock(false);
  }

  /** Calls the listener at each `lock` and `unlock`. */
  listenLock(listener: (isLocked: boolean) => void): void {
    this.#lockListeners.add(listener);
  }

  /**
   * Calls the listener before each emit of a hook that has listeners. Call the returned function to
   * stop.
   */
  beforeEach(listener: (event: EachEvent) => void): () => void {
    return this.#observe('beforeEach', (name, { type, context }) => ({
      before: ({ id, args }) => listener(Object.freeze({ id, name, type, args, context })),
    }));
  }

  /**
   * Calls the listener after each emit of a hook that has listeners. Call the returned function to
   * stop.
   */
  afterEach(listener: (event: EachEvent) => void): () => void {
    return this.#observe('afterEach', (name, { type, context }) => ({
      after: ({ id, args, times }) =>
        listener(Object.freeze({ id, name, type, args, context, pluginExecTime: times })),
    }));
  }

  /**
   * Calls the listener when a hook's listener throws. The error then no longer ends the emit. Call
   * the returned function to stop.
   */
  listenError(listener: (event: ErrorEvent) => void): () => void {
    return this.#observe('listenError', (name) => ({
      failed: (failure) => listener({ ...failure, name }),
    }));
  }

  /** Logs each emit with its time. Call the returned function to stop. */
  debug(options: DebugOptions = {}): () => void {
    return this.#closable(this.#debuggers, startDebugging(this, options));
  }

  /**
   * Measures the time between two emits whose arguments have the same value at a path, such as
   * `[0].name`.
   */
  performance(path: string): PerformanceMonitor<keyof Hooks & string> {
    this.#refuseIfLocked('call performance()');
    if (typeof path !== 'string' || !path) {
      throw problem(NAME, `performance() got ${describe(path)}. Pass a path, such as "[0].name".`);
    }
    const monitor = startMonitoring(this.#states, path, (hook) => this.#stateNamed(hook, NAME));
    return { ...monitor, close: this.#closable(this.#monitors, monitor.close) };
  }

  /** Stops every `debug`. */
  removeAllDebug(): void {
    this.#refuseIfLocked('call removeAllDebug()');
    for (const close of this.#debuggers) close();
  }

  /** Closes every `performance`. */
  removeAllPerformance(): void {
    this.#refuseIfLocked('call removeAllPerformance()');
    for (const close of this.#monitors) close();
  }

  #observe(method: string, make: (name: string, state: HookState) => Observer): () => void {
    this.#refuseIfLocked(`call ${method}()`);
    const added = Array.from(this.#states, ([name, state]) => [state, make(name, state)] as const);
    for (const [state, observer] of added) state.observers.add(observer);
    return () => {
      this.#refuseIfLocked(`stop ${method}()`);
      for (const [state, observer] of added) state.observers.delete(observer);
    };
  }

  #closable(open: Set<() => void>, stop: () => void): () => void {
    const close = (): void => {
      this.#refuseIfLocked('stop an observer');
      if (open.delete(close)) stop();
    };
    open.add(close);
    return close;
  }

  #stateNamed(hook: string, plugin: string): HookState {
    const state = this.#states.get(hook);
    if (state) return state;
    throw problem(plugin, `There is no hook "${hook}". ${suggest(hook, [...this.#states.keys()])}`);
  }

  #setLock(isLocked: boolean): void {
    this.#isLocked = isLocked;
    for (const state of this.#states.values()) state.isLocked = isLocked;
    for (const listener of this.#lockListeners) listener(isLocked);
  }

  #refuseIfLocked(action: string): void {
    if (this.#isLocked) throw problem(NAME, `Cannot ${action} while locked. Call unlock().`);
  }
}

/** Add to this interface, in `declare module 'ploadin/hooks'`, to type `getPluginApis` by name. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface PluginApis {}
