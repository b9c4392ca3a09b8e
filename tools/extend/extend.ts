import { countRustPlugins } from '../../adapters/rspack/rust-plugins';
import { platform } from '../../core/compiler/adapter';
import { describe, problem } from '../../core/helpers/errors';
import { LAST } from '../../core/bundler/hooks';
import type { NativeCompilation, NativeCompiler } from '../../core/bundler/native';
import { refuseUnknownKeys, suggest } from '../../core/helpers/suggest';
import { currentOwner, runAs, watchTaps } from '../taps/ownership';
import type { Owner, Tap, TapFunction } from '../taps/ownership';
import { isPlugin, pluginName, standIn, type AnyPlugin } from '../taps/stand-in';
import { isPlainObject } from '../../core/helpers/values';
import { asyncAroundSync, cannotWrap, wrap, type Around } from './around';

const COMPILATION = 'compilation.';

interface Extension {
  readonly key: string;
  readonly around: Around;
  readonly tap?: string;
  readonly stage?: number;
}

export function extendPlugin(plugin: unknown, extensions: unknown): AnyPlugin {
  if (!isPlugin(plugin)) {
    throw problem('extend', `${describe(plugin)} is not a plugin. Pass an instance or a function.`);
  }
  const name = `extend(${pluginName(plugin) ?? 'plugin'})`;
  if (/^class\b/.test(typeof plugin === 'function' ? String(plugin) : '')) {
    throw problem(name, 'extend() got the class. Pass an instance, made with "new".');
  }
  if (!isPlainObject(extensions)) {
    throw problem(
      name,
      `extend() got ${describe(extensions)} as its extensions. Pass an object that has a function for each hook.`,
    );
  }
  const list = Object.entries(extensions).map(([key, given]) => readExtension(name, key, given));
  return standIn(plugin, (compiler, apply) => new Extended(name, list, compiler).apply(apply));
}

function readExtension(plugin: string, key: string, given: unknown): Extension {
  const fields = isPlainObject(given) ? given : { around: given };
  refuseUnknownKeys(plugin, `option of "${key}" named`, fields, ['around', 'tap', 'stage']);
  const { around, tap = '', stage = 0 } = fields;
  if (typeof around === 'function' && typeof tap === 'string' && typeof stage === 'number') {
    return { key, ...fields } as Extension;
  }
  throw problem(
    plugin,
    `"${key}" is ${describe(given)}. Give a function, or { around: function, tap?: string, stage?: number }.`,
  );
}

/** One extended plugin in one compiler. */
class Extended implements Owner {
  readonly outer = currentOwner();
  /** The plugin's taps so far, as they are shown in a warning. */
  readonly #tapped = new Set<string>();
  readonly #matched = new Set<Extension>();
  /** Mistakes that show only during a build, where a throw could end a watcher or a thread. */
  readonly #mistakes = new Map<Extension, Error>();

  constructor(
    private readonly name: string,
    private readonly extensions: readonly Extension[],
    private readonly compiler: NativeCompiler,
  ) {}

  apply(applyPlugin: () => void): void {
    const { name, compiler } = this;
    const { bundler } = platform.adapterFor(compiler, name);
    this.#checkKeys('', compiler.hooks);
    watchTaps(compiler, name);

    const nativeBefore = countRustPlugins(compiler, bundler);
    runAs(this, applyPlugin);
    for (const mistake of this.#mistakes.values()) throw mistake;
    if (this.#tapped.size === 0 && countRustPlugins(compiler, bundler) > nativeBefore) {
      throw problem(
        name,
        'This is a native plugin, with no JavaScript taps to extend. Extend its JavaScript ' +
          'counterpart, or write a plugin that runs before or after it.',
      );
    }

    runAs(undefined, () => {
      compiler.hooks.thisCompilation.tap('extend', (it) => this.#checkKeys(COMPILATION, it.hooks));
      compiler.hooks.done.tap({ name: 'extend', stage: -LAST }, ({ compilation }) =>
        this.#report(compilation as NativeCompilation),
      );
    });
  }

  decorate(tap: Tap, callback: TapFunction): TapFunction {
    // The library's own taps serve every instance, though they are made while one is applied.
    if (tap.name === 'ploadin') return callback;
    this.#tapped.add(`${tap.hooks[0]} (tap "${tap.name}", stage ${tap.stage})`);
    let decorated = callback;
    for (const extension of this.extensions) {
      const { key, around, tap: name = tap.name, stage = tap.stage } = extension;
      if (!tap.hooks.includes(key) || name !== tap.name || stage !== tap.stage) continue;
      this.#matched.add(extension);
      const refuse = (): Error => asyncAroundSync(this.name, key, tap);
      if (cannotWrap(tap, around)) this.#mistakes.set(extension, refuse());
      else decorated = wrap(tap, decorated, around, refuse);
    }
    return decorated;
  }

  /** A compilation's hooks are known only once there is one. */
  #checkKeys(prefix: '' | typeof COMPILATION, hooks: object): void {
    const known = Object.keys(hooks).map((hook) => prefix + hook);
    for (const extension of this.extensions) {
      const { key } = extension;
      if (key.startsWith(COMPILATION) !== Boolean(prefix) || known.includes(key)) continue;
      const hint = prefix ? '' : ` A compilation's hook is written "${COMPILATION}name".`;
      const detail = `There is no hook "${key}". ${suggest(key, known)}${hint}`;
      if (!prefix) throw problem(this.name, detail);
      this.#mistakes.set(extension, problem(this.name, detail));
    }
  }

  #report({ errors, warnings }: NativeCompilation): void {
    for (const extension of this.extensions) {
      const mistake = this.#mistakes.get(extension);
      if (mistake) errors.push(mistake);
      if (mistake || this.#matched.has(extension)) continue;
      const taps = [...this.#tapped].sort().join(', ') || 'no hook';
      warnings.push(
        problem(this.name, `"${extension.key}" matched no tap. The plugin taps: ${taps}.`),
      );
    }
  }
}
