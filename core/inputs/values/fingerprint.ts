/** Values as text that is the same in every process and realm. */
import { isAbsolute, relative, sep } from 'node:path';
import { types } from 'node:util';
import { digest } from '../../helpers/digest';
import { isInstance } from '../code/origins';
import { isNative, sourceOf } from './closures';
import { belongsToBuild, fieldsOf } from './objects';

/** These end the walk where getters make new objects without end, or a graph is too large. */
const DEEPEST = 200;
const MOST_VALUES = 1_000_000;
const MOST_GETTERS = 10_000;
/** Has the instance that a `use` item leads to. The item's other fields differ in each process. */
const LINK_TARGET = Symbol.for('ploadin.target');

/**
 * Writes what shows of a value. Functions count by their source, getters by their value, and paths
 * by the way to them from `context`, so that a project can be moved.
 */
export class Fingerprint {
  /** The first part that could not be read, as in `"options.a" is a promise`. */
  unreadable: string | undefined;
  protected path: string[] = [];
  readonly #seen = new Map<object, number>();
  readonly #top: string;
  #values = 0;
  #getters = 0;

  constructor(private readonly context: string) {
    this.#top = context.slice(0, context.indexOf(sep, context.indexOf(sep) + 1) + 1) || context;
  }

  /** Writes the value of a field. It never throws. */
  field(name: string, read: () => unknown): string {
    const depth = this.path.push(name);
    try {
      if (depth > DEEPEST || ++this.#values > MOST_VALUES) return this.refuse('too large to read');
      return this.write(read());
    } catch {
      return this.refuse('a value that cannot be looked into');
    } finally {
      this.path.length = depth - 1;
    }
  }

  /** Writes a field of `holder` by its descriptor. */
  property(holder: object, key: string | symbol, { get, value }: PropertyDescriptor): string {
    if (get && ++this.#getters > MOST_GETTERS) return this.refuse('too large to read');
    return this.field(String(key), () => (get ? valueOfGetter(holder, get) : value));
  }

  protected write(item: unknown): string {
    if (typeof item === 'string') return this.#writeText(item);
    if (Object(item) !== item) return typeof item === 'bigint' ? `${item}n` : String(item);
    const subject = item as object;
    if (this.#seen.has(subject)) return `#${this.#seen.get(subject)}`;
    this.#seen.set(subject, this.#seen.size);
    if (typeof subject === 'function') return this.writeFunction(subject);
    if (isInstance(subject)) return this.writeInstance(subject);
    if (belongsToBuild(subject)) return 'the build';
    return this.#writeBuiltIn(subject) ?? this.writeObject(subject);
  }

  protected writeFunction(subject: object): string {
    return sourceOf(subject);
  }

  /** Of a plugin, only this field may change while it is in use. */
  protected writeInstance(instance: { readonly options?: unknown }): string {
    return this.field('options', () => instance.options);
  }

  protected writeObject(subject: object): string {
    const isCollection = types.isMap(subject) || types.isSet(subject);
    const parts = (isCollection ? [...subject] : []).map((it, at) => this.field(`${at}`, () => it));
    for (const [key, field] of fieldsOf(subject)) {
      const isMethod = typeof field.value === 'function' && !field.enumerable;
      const text = isMethod ? sourceOf(field.value) : this.property(subject, key, field);
      parts.push(`${this.#writeText(String(key))}:${text}`);
    }
    return `{${parts.join()}}`;
  }

  protected refuse(what: string): string {
    this.unreadable ??= `"${this.path.slice(0, 5).join('.')}" is ${what}`;
    return '?';
  }

  #writeBuiltIn(item: object): string | undefined {
    const tag = Object.prototype.toString.call(item);
    if (types.isRegExp(item)) return String(item);
    if (tag === '[object URL]') return this.#writeText(String(item));
    if (tag === '[object URLSearchParams]') return `?${item}`;
    if (types.isDate(item) || types.isBoxedPrimitive(item)) return tag + String(item.valueOf());
    if (types.isAnyArrayBuffer(item)) return digest(new Uint8Array(item));
    if (ArrayBuffer.isView(item))
      return digest(new Uint8Array(item.buffer, item.byteOffset, item.byteLength));
    const target = Object.getOwnPropertyDescriptor(item, LINK_TARGET)?.value as () => unknown;
    return target && this.field('plugin', target);
  }

  #writeText(text: string): string {
    const url = text.startsWith('file://') ? 'file://' : '';
    const path = text.slice(url.length);
    if (!isAbsolute(path) || !path.startsWith(this.#top)) return JSON.stringify(text);
    return `${url}${JSON.stringify(relative(this.context, path))}${path.endsWith(sep) ? sep : '.'}`;
  }
}

export function fingerprint(value: unknown, context: string): string {
  return new Fingerprint(context).field('', () => value);
}

function valueOfGetter(holder: object, get: () => unknown): unknown {
  // Node's `util.deprecate` gives this name to a getter that prints a warning.
  if (get.name === 'deprecated') return 'deprecated';
  try {
    return get.call(holder);
  } catch {
    return isNative(get) ? undefined : sourceOf(get);
  }
}
