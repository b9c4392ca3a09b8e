/** A SHA-256 hash in hexadecimal, cut to `length`. */
export function digest(content: string | Uint8Array, length = 16): string {
  const { createHash } = process.getBuiltinModule('node:crypto');
  return createHash('sha256').update(content).digest('hex').slice(0, length);
}
