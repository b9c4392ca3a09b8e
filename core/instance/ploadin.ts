import { applyTo } from './apply';
import { stateOf } from '../compiler/state';
import type { Build } from '../setup/types';
import { deepCopy } from '../helpers/deep-copy';
import { describe, nameOf, problem } from '../helpers/errors';
import type { HostCompiler } from '../bundler/host';
import { nativeContextOf } from '../loader/context';
import { classEntry, instanceEntry } from './link';
import { trapUseAsLoader } from './misuse';
import type { LoaderContext, LoaderEntry, LoaderResult, SourceMap } from '../bundler/loader-types';
import { toJson } from '../records/json';
import { idsOf, register, registry, unwrap, type AnyPloadin } from './registry';
import type { Compiler, JsonValue } from '../bundler/types';

type Returned = LoaderResult | void | Promise<LoaderResult | void>;

/** What a subclass may define, as a method or assigned in its constructor. */
export interface Ploadin<Data = JsonValue> {
  /** Transforms a module. `content` is a string, or a Buffer if the class is `raw`. */
  loader?(
    context: LoaderContext,
    content: string | Buffer,
    map?: SourceMap,
    meta?: unknown,
  ): Returned;
  /** Runs before the module is read. A result stands in for the loaders to its right. */
  pitch?(
    context: LoaderContext,
    remainingRequest: string,
    precedingRequest: string,
    data: Record<string, unknown>,
  ): Returned;
  /** Says what the plugin does. Runs once per compiler. */
  setup?(build: Build<Data>): void;
  /** All that the loader's result depends on besides the module. A new key rebuilds its modules. */
  cacheKey?(): string;
}

/** A plugin and a loader in one instance. `Data` is what it records. */
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging
export class Ploadin<Data = JsonValue> {
  /** Set to `true` to get content as a Buffer. */
  declare static raw?: boolean;

  constructor() {
    register(this);
    trapUseAsLoader(this, Ploadin.prototype);
  }

  /** For `use`: the one instance of this class among the compiler's plugins. */
  static get asLoader(): LoaderEntry {
    return classEntry(this);
  }

  /** The class's id, once it is registered. */
  static get _classId(): number | undefined {
    return registry.getClassId(this);
  }

  /** For `use`: this instance as a loader. */
  get asLoader(): LoaderEntry {
    return instanceEntry(original(this));
  }

  /** A deep copy of the options that `registerSubclass` got. */
  get classOptions(): unknown {
    return deepCopy(registry.getClassOptions(original(this)));
  }

  /** The id of the instance's class. */
  get _classId(): number {
    return idsOf(this).classId;
  }

  /** The instance's id within its class. */
  get _instanceId(): number {
    return idsOf(this).instanceId;
  }

  /** For `use`: this instance as a loader that reads `options` with `context.getOptions()`. */
  asLoaderWith(options: object): LoaderEntry {
    if (typeof options !== 'object' || options === null) {
      throw problem(nameOf(this), `asLoaderWith() got ${describe(options)}. Pass an object.`);
    }
    return instanceEntry(original(this), { options });
  }

  /** Runs `setup` and serves `record`. An override that needs either calls `super.apply`. */
  apply(compiler: Compiler): void {
    applyTo(original(this), compiler as HostCompiler);
  }

  /** Stores a copy of a JSON value with the module, so that it is there on a warm cache too. */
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
        ? 'record() needs the base apply(), which this class skips. Call super.apply(compiler).'
        : 'record() needs this instance to be a plugin too. Add it to "plugins".',
    );
  }
}

registry.addClass(Ploadin);

/** Registers a subclass with options for `classOptions`. `false` if it was registered already. */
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
  throw problem(nameOf(instance), 'This is a copy of an instance. Use the one that "new" made.');
}
