import type { Build } from '../../../adapters/entries/index';
import { BuildScope } from './build-scope';
import { createContext, type Resolve, type Scope } from './context';
import { hookFailure } from '../errors';
import type { WrappedPlugin, HookName } from './wrapped-plugin';
import type { Hook } from './hook';
import { Ids } from '../modules/ids';

export interface Tap {
  readonly wrapped: WrappedPlugin;
  readonly hook: Hook;
}

/** What the wrapped plugins of one compiler share. It stands where Rollup would. */
export class PluginContainer {
  readonly plugins: WrappedPlugin[] = [];
  readonly scope = new BuildScope();
  readonly ids: Ids;
  readonly #taps = new Map<HookName, Tap[]>();

  /** `resolveFor` makes `this.resolve` for a plugin. */
  constructor(
    readonly build: Build,
    private readonly resolveFor: (wrapped: WrappedPlugin) => Resolve,
  ) {
    this.ids = new Ids(build.compiler.context);
  }

  add(wrapped: WrappedPlugin): void {
    this.plugins.push(wrapped);
    for (const [name, hook] of Object.entries(wrapped.hooks) as [HookName, Hook][]) {
      const taps = [...this.tapsOf(name), { wrapped, hook }];
      this.#taps.set(
        name,
        taps.sort((a, b) => a.hook.rank - b.hook.rank),
      );
    }
  }

  /** In the order in which they run. */
  tapsOf(name: HookName): readonly Tap[] {
    return this.#taps.get(name) ?? [];
  }

  contextFor(
    wrapped: WrappedPlugin,
    scope: Scope = this.scope,
    resolve = this.resolveFor(wrapped),
  ): object {
    return createContext(this.build, wrapped, scope, resolve);
  }

  /** Calls a hook that belongs to no module. */
  async call({ wrapped, hook }: Tap, name: HookName, ...args: unknown[]): Promise<unknown> {
    try {
      return await hook.handler.apply(this.contextFor(wrapped), args);
    } catch (thrown) {
      throw hookFailure(wrapped.name, name, thrown);
    }
  }

  async callAll(name: HookName, ...args: unknown[]): Promise<void> {
    for (const tap of this.tapsOf(name)) await this.call(tap, name, ...args);
  }
}
