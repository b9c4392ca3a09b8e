/** A SHA-256 hash in hexadecimal, cut to `length`. */
export function digest(content: string | Uint8Array, length = 16): string {
  const { createHash } = process.getBuiltinModule('node:crypto');
  return createHash('sha256').update(content).digest('hex').slice(0, length);
}

/** A hash of any options value that is the same in every process. Functions count by their text. */
export function fingerprint(value: unknown): string {
  const seen = new Map<object, number>();
  const write = (item: unknown): string => {
    if (typeof item === 'string') return JSON.stringify(item);
    if (typeof item !== 'object' || item === null) return String(item);
    if (item instanceof RegExp || item instanceof URL) return String(item);
    if (item instanceof Date) return `Date(${item.getTime()})`;
    if (ArrayBuffer.isView(item)) {
      return digest(new Uint8Array(item.buffer, item.byteOffset, item.byteLength));
    }
    if (seen.has(item)) return `#${seen.get(item)}`;
    seen.set(item, seen.size);
    if (item instanceof Map || item instanceof Set) return `<${[...item].map(write).join()}>`;
    const fields = Object.entries(Object.getOwnPropertyDescriptors(item))
      .filter(([, field]) => field.enumerable)
      .map(([key, field]) => `${write(key)}:${write(field.get ?? field.value)}`);
    return `{${fields.join()}}`;
  };
  return digest(write(value));
}
