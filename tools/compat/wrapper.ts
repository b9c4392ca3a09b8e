import type { Build, Compiler } from '../../adapters/entries/index';
import { plainError, show } from './errors';
import { FactoryInputs } from './factory-inputs';
import { WrappedPlugin, nameOf } from './plugins/wrapped-plugin';
import type { Fields } from './plugins/hook';
import { installerOf } from './install';
import type { CompatPlugin, CompatSettings } from './types';

/** Where the plugins for each compiler come from. */
export interface Source {
  /** A plugin that is made already has none. */
  readonly factory?: object;
  readonly options?: unknown;
  make(build: Build): Fields[];
  /** Runs once a plugin is installed. */
  finish?(plugin: Fields, build: Build): void;
}

/** `ploadin check` looks for a member with this key. */
const FOR_CHECK = Symbol.for('ploadin.compat');

/** What goes into a configuration's `plugins`. */
export class Wrapper implements CompatPlugin {
  readonly #source: Source;
  readonly #settings: CompatSettings;
  readonly #inputs: FactoryInputs | undefined;
  readonly #applied = new WeakSet<Compiler>();
  #names: string | undefined;

  constructor(source: Source, settings: CompatSettings) {
    this.#source = source;
    this.#settings = settings;
    const { factory, options } = source;
    if (factory || settings.key !== undefined)
      this.#inputs = new FactoryInputs(factory, options, settings);
  }

  get [FOR_CHECK](): { names(): string | undefined; asStateful?(): CompatPlugin } {
    const asStateful = (): Wrapper =>
      new Wrapper(this.#source, { ...this.#settings, stateful: true });
    return { names: () => this.#names, ...(!this.#settings.stateful && { asStateful }) };
  }

  apply(given: Compiler): void {
    // Some plugins apply all others to their child compilers, which the parent's parts serve already.
    const { root = given } = given as { root?: Compiler };
    if (this.#applied.has(root)) return;
    this.#applied.add(root);

    const installer = installerOf(root);
    const { build } = installer.container;
    const plugins = this.#source
      .make(build)
      .filter((it) => this.#settings.framework !== 'vite' || appliesTo(it, build));
    this.#names = namesOf(plugins);
    for (const plugin of plugins) {
      installer.install(wrappedFor(plugin, this.#settings, this.#inputs, root));
      this.#source.finish?.(plugin, build);
    }
  }
}

/** Vite's `apply`. Every build counts as one of `vite build`, since the hooks of its server are never called. */
function appliesTo({ apply = 'build' }: Fields, { env: { mode } }: Build): boolean {
  return typeof apply === 'function'
    ? Boolean(apply({ mode }, { command: 'build', mode }))
    : apply === 'build';
}

function wrappedFor(
  plugin: Fields,
  settings: CompatSettings,
  inputs: object | undefined,
  compiler: Compiler,
): WrappedPlugin {
  try {
    return new WrappedPlugin(plugin, settings, inputs, compiler.context);
  } catch (error) {
    throw plainError(`[${nameOf(plugin)}] ${(error as Error).message}`);
  }
}

export function namesOf(plugins: readonly Fields[]): string {
  return [...new Set(plugins.map(nameOf))].join(', ');
}

/** As in Rollup's `plugins`, lists may be nested, and what is falsy is left out. */
export function pluginsIn(caller: string, made: unknown): Fields[] {
  const plugins = [made].flat(Infinity).filter(Boolean) as Fields[];
  for (const plugin of plugins) {
    if (typeof plugin.then === 'function') {
      const remedy = 'Await it, and pass the plugin to fromRollup() with a "key".';
      throw plainError(`[${caller}] The plugin is a promise. ${remedy}`);
    }
    const isForBundler = typeof plugin.apply === 'function' && !plugin.name;
    if (typeof plugin !== 'object' || isForBundler) {
      const remedy = 'Pass a plugin that is written for Rollup or unplugin.';
      throw plainError(`[${caller}] The plugin is ${show(plugin)}. ${remedy}`);
    }
  }
  return plugins;
}
