import { applyTo } from './apply';
import { stateOf } from '../compiler/state';
import type { Build } from '../setup/types';
import { deepCopy } from '../helpers/deep-copy';
import { describe, nameOf, problem } from '../helpers/errors';
import type { Awaitable } from '../helpers/values';
import type { NativeCompiler } from '../bundler/native';
import { noteOrigins } from '../inputs/code/origins';
import { nativeContextOf } from '../loader/context';
import { classEntry, instanceEntry } from './link';
import { trapUseAsLoader } from './misuse';
import type { LoaderContext, LoaderEntry, LoaderResult, SourceMap } from '../bundler/loader-types';
import { toJson } from '../records/json';
import { idsOf, register, registry, unwrap, type AnyPloadin } from './registry';
import type { Compiler, Environment, JsonValue } from '../bundler/types';

// The members that a subclass may define, as methods or by assigning them in its constructor.
export interface Ploadin<Data = JsonValue> {
  /**
   * Transforms one module. Return the new content, `{ code, map }`, or nothing to leave the module
   * as it is. `content` is a string, or a Buffer if the class sets `static raw = true`. The loader
   * does not run for cached modules, so keep its findings with `this.record`.
   */
  loader?(
    context: LoaderContext,
    content: string | Buffer,
    map?: SourceMap,
    meta?: unknown,
  ): Awaitable<LoaderResult | void>;
  /**
   * Runs before the module's file is read. If it returns a result, the file is not read, and
   * neither this loader nor those to its right run. `data` comes back to `loader` as
   * `context.data`.
   */
  pitch?(
    context: LoaderContext,
    remainingRequest: string,
    precedingRequest: string,
    data: Record<string, unknown>,
  ): Awaitable<LoaderResult | void>;
  /** Declares the plugin's rules and callbacks. It runs once for each compiler. */
  setup?(build: Build<Data>): void;
  /**
   * Returns a text that covers all that the plugin's results depend on, apart from files and code.
   * When the text changes, the plugin's modules are built again. Without this method, the fields of
   * the instance are the key.
   */
  cacheKey?(env: Environment): string;
}

/**
 * The base class of a plugin for webpack and rspack. One instance is both the plugin and its
 * loader. `Data` is the type of what it records.
 *
 * @example
 * class LengthPlugin extends Ploadin<number> {
 *   override setup(build: Build<number>) {
 *     build.rule({ test: /\.js$/ });
 *     build.onAssets(({ records, emit }) => emit('lengths.json', JSON.stringify(records)));
 *   }
 *
 *   override loader(context: LoaderContext, content: string) {
 *     this.record(context, content.length);
 *   }
 * }
 */
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging
export class Ploadin<Data = JsonValue> {
  /** Set it to `true` to have `loader` get the content as a Buffer. */
  declare static raw?: boolean;

  constructor() {
    register(this);
    noteOrigins(this);
    trapUseAsLoader(this, Ploadin.prototype);
  }

  /** An item for a rule's `use` that runs the one instance of this class in `plugins`. */
  static get asLoader(): LoaderEntry {
    return classEntry(this);
  }

  /** The number of the class, or `undefined` if it is not registered yet. It serves 1.x plugins. */
  static get _classId(): number | undefined {
    return registry.getClassId(this);
  }

  /**
   * An item for a rule's `use` that runs this instance's loader.
   *
   * @example
   * const rule = { test: /\.js$/, use: [plugin.asLoader] };
   */
  get asLoader(): LoaderEntry {
    return instanceEntry(original(this));
  }

  /** A deep copy of the options that `registerSubclass` got. It serves 1.x plugins. */
  get classOptions(): unknown {
    return deepCopy(registry.getClassOptions(original(this)));
  }

  /** The number of the instance's class. It serves 1.x plugins. */
  get _classId(): number {
    return idsOf(this).classId;
  }

  /** The number of the instance within its class. It serves 1.x plugins. */
  get _instanceId(): number {
    return idsOf(this).instanceId;
  }

  /**
   * Works like `asLoader`, and passes options that the loader reads with `context.getOptions()`.
   */
  asLoaderWith(options: object): LoaderEntry {
    if (typeof options !== 'object' || options === null) {
      throw problem(nameOf(this), `asLoaderWith() got ${describe(options)}. Pass an object.`);
    }
    return instanceEntry(original(this), { options });
  }

  /**
   * The bundler calls this method. It runs `setup` and makes `record` work, so an override must
   * call `super.apply(compiler)`.
   */
  apply(compiler: Compiler): void {
    applyTo(original(this), compiler as NativeCompiler, this.apply !== Ploadin.prototype.apply);
  }

  /**
   * Stores a copy of a JSON value with the module that the loader is working on. The value is then
   * in `records` whenever that module is in the build, on a warm cache too. Call it while `loader`
   * or `pitch` is running.
   */
  record(context: LoaderContext<unknown>, data: Data): void {
    const instance = original(this);
    const name = nameOf(instance);
    const native = nativeContextOf(context, name);
    const applied = stateOf(native._compiler)?.plugins.get(instance);
    if (applied) return applied.record(native, toJson(data, name));

    const isListed = native._compiler.root.options.plugins.some((it) => unwrap(it) === instance);
    throw problem(
      name,
      isListed
        ? 'record() works only after Ploadin.apply() has run, but this class overrides apply(). Call super.apply(compiler) there.'
        : 'record() needs this instance to be a plugin too. Add it to "plugins".',
    );
  }
}

registry.addClass(Ploadin);

/**
 * Stores options with a class, for `classOptions`. It returns `false` and stores nothing if the
 * class is registered already. It serves 1.x plugins.
 */
export function registerSubclass(
  subclass: abstract new (...args: never[]) => object,
  options?: unknown,
): boolean {
  if (typeof subclass !== 'function') {
    throw problem('registerSubclass', `${describe(subclass)} is not a class. Pass a subclass.`);
  }
  return registry.addClass(subclass as typeof Ploadin<never>, options) !== undefined;
}

function original(instance: object): AnyPloadin {
  const found = unwrap(instance);
  if (found) return found;
  throw problem(
    nameOf(instance),
    'This object is a copy of a plugin instance, and a copy cannot run. Use the one that "new" made.',
  );
}
