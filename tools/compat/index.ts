import { COMPAT, plainError, show } from './errors';
import type { Fields } from './plugins/hook';
import { named } from './part';
import { checkSettings } from './settings';
import type { CompatPlugin, CompatSettings } from './types';
import { namesOf, pluginsIn, Wrapper, type Source } from './wrapper';

export type { CompatPlugin, CompatSettings, FilterPatterns, HookFilters } from './types';

/**
 * Runs a Rollup plugin on webpack or rspack. With `stateful: false`, its options and the
 * factory's code are its cache key.
 *
 * @example
 * const plugin = fromRollup(yaml, { safe: true }, { filter: { transform: { id: /\.ya?ml$/ } } });
 */
export function fromRollup<Options>(
  factory: (options: Options) => object | null | undefined | false,
  options?: Options,
  settings?: CompatSettings,
): CompatPlugin;
/** Runs a Rollup plugin that is made already, or a list of them. */
export function fromRollup(plugin: object, settings?: CompatSettings): CompatPlugin;
export function fromRollup(given: unknown, second?: unknown, third?: unknown): CompatPlugin {
  const caller = 'fromRollup';
  if (!given) throw plainError(`[${caller}] It got ${show(given)}. Pass a plugin or its factory.`);
  const factory = typeof given === 'function' ? given : undefined;
  if (!factory && third !== undefined) {
    const remedy = 'Pass its factory, or leave out the options.';
    throw plainError(`[${caller}] It got options for a plugin that is made already. ${remedy}`);
  }
  const settings = checkSettings(caller, factory ? third : second);
  const make = (): Fields[] => pluginsIn(caller, factory ? factory(second) : given);
  // Each compiler gets plugins of its own. The first are made now, for their names.
  const unused = [make()];
  const source = { factory, options: factory && second, make: () => unused.pop() ?? make() };
  return new (named(namesOf(unused[0]!) || COMPAT, Wrapper))(source, settings);
}

/**
 * Runs an unplugin on webpack or rspack. `instance` is what `createUnplugin` has made, which most
 * packages export by default.
 *
 * @example
 * const plugin = fromUnplugin(Icons, { compiler: 'raw' });
 */
export function fromUnplugin<Options>(
  instance: { raw(options: Options, meta: never): object },
  options?: Options,
  settings?: CompatSettings,
): CompatPlugin {
  const caller = 'fromUnplugin';
  const factory = (instance as Partial<typeof instance> | undefined)?.raw;
  if (typeof factory !== 'function') {
    const remedy = 'Import the package itself, and not its entry "/webpack" or "/rspack".';
    throw plainError(`[${caller}] It got ${show(instance)}, which has no "raw". ${remedy}`);
  }
  const checked = checkSettings(caller, settings);
  const source: Source = {
    factory,
    options,
    make({ bundler, compiler }) {
      const { framework = bundler.name } = checked;
      const meta = {
        framework,
        versions: { [bundler.name]: bundler.version },
        [framework]: { compiler },
      };
      const plugins = pluginsIn(caller, factory(options as Options, meta as never));
      // For Rollup and Vite, the member with the framework's name holds more hooks.
      return plugins.map((it) =>
        Object.assign(it, typeof it[framework] === 'object' && it[framework]),
      );
    },
    finish(plugin, { bundler, compiler }) {
      const hook = plugin[checked.framework ?? bundler.name];
      if (typeof hook === 'function') hook.call(plugin, compiler);
    },
  };
  return new (named(COMPAT, Wrapper))(source, checked);
}
