/** What there is to read in an object, and what there is not. */
import { builtinModules, createRequire } from 'node:module';
import { types } from 'node:util';
import { isNative, sourceOf, variablesOf } from './closures';
import { internalsOf, privateFieldsOf } from './inspector';

export type Fields = Map<string | symbol, PropertyDescriptor>;

const USES_PRIVATE_NAME = /\.#[\w$]/;
/** How compilers write a private field for targets that have none. */
const FILLS_WEAK_MAP = /\.set\(this\s*,|private\w*\(this\s*,/i;
const READABLE_NATIVES = /^(Object|Array|Map|Set|Function|\w*Error)$/;

/** All that can be read from an object by name: hidden and inherited fields too. */
export function fieldsOf(item: object): Fields {
  const fields: Fields = new Map();
  for (const holder of chainOf(item)) {
    if (holder !== item && isNative(classOf(holder))) break;
    for (const key of Reflect.ownKeys(holder)) {
      const field = Reflect.getOwnPropertyDescriptor(holder, key)!;
      // An error's stack differs from run to run.
      if (!fields.has(key) && (field.enumerable || key !== 'stack')) fields.set(key, field);
    }
  }
  return fields;
}

/** Throws if the object has some and the runtime does not show them. */
export function privateStateOf(item: object): [name: string, value: unknown][] {
  const classes = chainOf(item).flatMap((holder) => (holder !== item && classOf(holder)) || []);
  const fields = classes.some((it) => USES_PRIVATE_NAME.test(sourceOf(it)))
    ? Object.entries(privateFieldsOf(item)).filter(([, value]) => !isPrivateMethod(value))
    : [];
  const compiled = classes
    .filter((it) => FILLS_WEAK_MAP.test(sourceOf(it)))
    .flatMap((it) => variablesOf(sourceOf(it), internalsOf(it)))
    .flatMap(({ name, value }): typeof fields =>
      types.isWeakMap(value) && value.has(item) ? [[name, value.get(item)]] : [],
    );
  return [...fields, ...compiled];
}

/** What an object is, if it has state that nothing can read. */
export function hiddenKindOf(item: object): string | undefined {
  if (types.isProxy(item) && item !== process.env) return 'a Proxy';
  if (types.isPromise(item)) return 'a promise';
  if (types.isWeakMap(item) || types.isWeakSet(item)) {
    const { inspect } = process.getBuiltinModule('node:util');
    const isEmpty = /\{\s*\}$/.test(inspect(item, { showHidden: true, depth: 0 }));
    return isEmpty ? undefined : 'a weak collection that has entries';
  }
  const native = chainOf(item).slice(1).map(classOf).find(isNative);
  const isOpaque =
    (native && !READABLE_NATIVES.test(native.name)) ||
    /(Iterator|Generator)\]$/.test(Object.prototype.toString.call(item));
  return isOpaque ? 'an object with hidden state' : undefined;
}

/** The compiler, a compilation, what `setup` gets, or a logger. None of these is an input. */
export function belongsToBuild(item: object): boolean {
  return (
    ('hooks' in item && 'inputFileSystem' in item) ||
    ('compiler' in item && 'onAssets' in item) ||
    ('getChildLogger' in item && 'timeAggregate' in item)
  );
}

/** What decides the results of a hook in the style of webpack's, if the object is one. */
export function tapsOfHook(item: object): unknown[] | undefined {
  const { taps, interceptors } = ('tapPromise' in item ? item : {}) as Record<string, unknown>;
  return Array.isArray(taps) && Array.isArray(interceptors)
    ? [...taps, ...interceptors]
    : undefined;
}

/** What each loaded CommonJS file exports, with its path, and Node's own modules and objects. */
export function loadedModules(): Map<unknown, string> {
  const { moduleLoadList = [] } = process as { moduleLoadList?: string[] };
  const builtIn = moduleLoadList
    .map((it) => it.replace('NativeModule ', ''))
    .filter((name) => builtinModules.includes(name))
    .map((name) => process.getBuiltinModule(name));
  const globals = [globalThis, process, Math, JSON, console, ...Object.values(console)];
  const files = Object.entries(createRequire(import.meta.url).cache);
  return new Map<unknown, string>([
    ...files.map(([file, module]) => [module?.exports, file] as const),
    ...[...builtIn, ...globals].map((it) => [it, ''] as const),
  ]);
}

/** An object and its prototypes. */
export function chainOf(item: object): object[] {
  const chain: object[] = [];
  for (let holder = item; holder; holder = Object.getPrototypeOf(holder)) chain.push(holder);
  return chain;
}

function classOf(prototype: object): { readonly name: string } | undefined {
  const type: unknown = Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value;
  return typeof type === 'function' ? type : undefined;
}

function isPrivateMethod(value: unknown): boolean {
  return typeof value === 'function' && /^(async\s*)?\*?\s*#/.test(sourceOf(value));
}
