import { nameOf } from '../helpers/errors';
import type { HostCompiler, HostPlugin } from '../bundler/host';

export type AnyPlugin = HostPlugin | ((this: HostCompiler, compiler: HostCompiler) => void);

export function isPlugin(value: unknown): value is AnyPlugin {
  return typeof (value as Partial<HostPlugin> | null | undefined)?.apply === 'function';
}

/** The name of a plugin's class or function; `undefined` for an object literal or a nameless one. */
export function pluginName(plugin: AnyPlugin): string | undefined {
  const name = nameOf(plugin);
  return name === 'Object' || name === 'anonymous' ? undefined : name;
}

/**
 * Makes a plugin that runs `around` when it is applied, and is the given one in all else: class,
 * fields and methods, private state included. The given plugin is not changed.
 */
export function standIn(
  plugin: AnyPlugin,
  around: (compiler: HostCompiler, apply: () => void) => void,
): AnyPlugin {
  const apply = (compiler: HostCompiler): void =>
    around(compiler, () =>
      typeof plugin === 'function'
        ? Reflect.apply(plugin, compiler, [compiler])
        : plugin.apply(compiler),
    );
  if (typeof plugin === 'function') {
    return Object.defineProperty(apply, 'name', { value: plugin.name });
  }
  // Around a blank, since a Proxy may not answer otherwise than a frozen target would.
  return new Proxy(Object.create(Object.getPrototypeOf(plugin)), {
    get(_blank, key) {
      if (key === 'apply') return apply;
      const value: unknown = Reflect.get(plugin, key);
      const isMethod = typeof value === 'function' && !Object.hasOwn(plugin, key);
      return isMethod && key !== 'constructor' ? value.bind(plugin) : value;
    },
    set: (_blank, key, value) => Reflect.set(plugin, key, value),
    has: (_blank, key) => key in plugin,
    ownKeys: () => Reflect.ownKeys(plugin),
    getOwnPropertyDescriptor(_blank, key) {
      const field = Reflect.getOwnPropertyDescriptor(plugin, key);
      return field && { ...field, configurable: true, ...(key === 'apply' && { value: apply }) };
    },
  });
}
