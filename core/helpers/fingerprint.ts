import { isAbsolute, relative, sep } from 'node:path';
import { types } from 'node:util';
import { digest } from './digest';

/** Ends the walk where options lead into a large graph of objects, such as a compiler. */
const DEEPEST = 200;

/**
 * Any options value as a text that is the same in every process and realm. Functions count by their
 * text, and paths by the way to them from `context`, so that a project can be moved.
 */
export function fingerprint(value: unknown, context: string): string {
  const top = context.slice(0, context.indexOf(sep, context.indexOf(sep) + 1) + 1) || context;
  const writeText = (text: string): string => {
    const url = text.startsWith('file://') ? 'file://' : '';
    const path = text.slice(url.length);
    if (!isAbsolute(path) || !path.startsWith(top)) return JSON.stringify(text);
    return `${url}${JSON.stringify(relative(context, path))}${path.endsWith(sep) ? sep : '.'}`;
  };

  const seen = new Map<object, number>();
  const write = (item: unknown, depth: number): string => {
    if (typeof item === 'string') return writeText(item);
    if (typeof item === 'function') return Function.prototype.toString.call(item);
    if (typeof item !== 'object' || item === null || types.isRegExp(item)) return String(item);
    if (Object.prototype.toString.call(item) === '[object URL]') return writeText(String(item));
    if (types.isDate(item)) return `Date(${item.getTime()})`;
    if (ArrayBuffer.isView(item)) {
      return digest(new Uint8Array(item.buffer, item.byteOffset, item.byteLength));
    }
    if (seen.has(item) || depth === DEEPEST) return `#${seen.get(item)}`;
    seen.set(item, seen.size);
    const inner = (part: unknown): string => write(part, depth + 1);
    if (types.isMap(item) || types.isSet(item)) return `<${[...item].map(inner).join()}>`;
    const fields = Object.entries(Object.getOwnPropertyDescriptors(item))
      .filter(([, field]) => field.enumerable)
      .map(([key, field]) => `${inner(key)}:${inner(field.get ?? field.value)}`);
    return `{${fields.join()}}`;
  };
  return write(value, 0);
}
