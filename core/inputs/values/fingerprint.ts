import { isAbsolute, relative, sep } from 'node:path';
import { types } from 'node:util';
import { digest } from '../../helpers/digest';

/** Ends the walk where options lead into a large graph of objects, such as a compiler. */
const DEEPEST = 200;
/** Ends the walk where getters make new objects without end. */
const MOST_GETTERS = 10_000;

/**
 * Any options value as a text that is the same in every process and realm. Functions count by their
 * text, getters by their value, and paths by the way to them from `context`, so that a project can
 * be moved.
 */
export function fingerprint(value: unknown, context: string): string {
  const top = context.slice(0, context.indexOf(sep, context.indexOf(sep) + 1) + 1) || context;
  const writeText = (text: string): string => {
    const url = text.startsWith('file://') ? 'file://' : '';
    const path = text.slice(url.length);
    if (!isAbsolute(path) || !path.startsWith(top)) return JSON.stringify(text);
    return `${url}${JSON.stringify(relative(context, path))}${path.endsWith(sep) ? sep : '.'}`;
  };

  let gettersLeft = MOST_GETTERS;
  const seen = new Map<object, number>();
  const write = (item: unknown, depth: number): string => {
    if (typeof item === 'string') return writeText(item);
    if (typeof item === 'function') return Function.prototype.toString.call(item);
    if (typeof item !== 'object' || item === null || types.isRegExp(item)) return String(item);
    if (Object.prototype.toString.call(item) === '[object URL]') return writeText(String(item));
    if (Object.prototype.toString.call(item) === '[object URLSearchParams]') return `?${item}`;
    if (types.isDate(item)) return `Date(${item.getTime()})`;
    if (ArrayBuffer.isView(item)) {
      return digest(new Uint8Array(item.buffer, item.byteOffset, item.byteLength));
    }
    if (seen.has(item) || depth === DEEPEST) return `#${seen.get(item)}`;
    seen.set(item, seen.size);
    const inner = (part: unknown): string => write(part, depth + 1);
    if (types.isMap(item) || types.isSet(item)) return `<${[...item].map(inner).join()}>`;
    const fields = [...fieldsOf(item)].map(([key, field]) => {
      const isRead = field.get && gettersLeft-- > 0;
      return `${inner(key)}:${inner(isRead ? read(item, field.get!) : (field.get ?? field.value))}`;
    });
    return `{${fields.join()}}`;
  };
  return write(value, 0);
}

/** All that can be read from an object by name: hidden and inherited fields too. */
function fieldsOf(item: object): Map<string, PropertyDescriptor> {
  const fields = new Map<string, PropertyDescriptor>();
  for (let holder = item; holder; holder = Object.getPrototypeOf(holder)) {
    if (holder !== item && isNative(Object.getOwnPropertyDescriptor(holder, 'constructor')?.value))
      break;
    for (const [key, field] of Object.entries(Object.getOwnPropertyDescriptors(holder))) {
      // An error's stack differs from run to run.
      if (!fields.has(key) && (field.enumerable || key !== 'stack')) fields.set(key, field);
    }
  }
  return fields;
}

function isNative(type: unknown): boolean {
  return (
    typeof type === 'function' && Function.prototype.toString.call(type).includes('[native code]')
  );
}

function read(item: object, get: () => unknown): unknown {
  // Node's `util.deprecate` gives this name to a getter that prints a warning.
  if (get.name === 'deprecated') return get;
  try {
    return get.call(item);
  } catch {
    return get;
  }
}
