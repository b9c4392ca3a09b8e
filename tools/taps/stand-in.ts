import { nameOf } from '../../core/helpers/errors';
import type { NativeCompiler, NativePlugin } from '../../core/bundler/native';

export type AnyPlugin = NativePlugin | ((this: NativeCompiler, compiler: NativeCompiler) => void);

export function isPlugin(value: unknown): value is AnyPlugin {
  return typeof (value as Partial<NativePlugin> | null | undefined)?.apply === 'function';
}

/** The name of a plugin's class or function; `undefined` if that says nothing. */
export function pluginName(plugin: AnyPlugin): string | undefined {
  const name = nameOf(plugin);
  return /^(Object|anonymous|Plugin|_?default)$/.test(name) ? undefined : name;
}

export function applyPlugin(plugin: AnyPlugin, compiler: NativeCompiler): void {
  if (typeof plugin === 'function') Reflect.apply(plugin, compiler, [compiler]);
  else plugin.apply(compiler);
}

/**
 * Makes a plugin that runs `around` when it is applied, and is the given one in all else: class,
 * fields and methods, private state included. The given plugin is not changed, and takes the
 * stand-in's place in the compiler's options, where others may look for it.
 */
export function standIn(
  plugin: AnyPlugin,
  around: (compiler: NativeCompiler, apply: () => void) => void,
): AnyPlugin {
  const substitute = disguise(plugin, (compiler) => {
    const { plugins, optimization } = compiler.options;
    if (plugins.includes(substitute)) plugins[plugins.indexOf(substitute)] = plugin;
    // This list may be the very one of the user's configuration.
    if (optimization.minimizer?.includes(substitute)) {
      optimization.minimizer = optimization.minimizer.map((it) =>
        it === substitute ? plugin : it,
      );
    }
    around(compiler, () => applyPlugin(plugin, compiler));
  });
  return substitute;
}

function disguise(plugin: AnyPlugin, apply: (compiler: NativeCompiler) => void): AnyPlugin {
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
