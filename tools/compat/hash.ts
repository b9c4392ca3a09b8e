/** Hexadecimal digits. node:crypto loads only when it is needed. */
export function shortHash(content: string | Uint8Array, length = 8): string {
  const { createHash } = process.getBuiltinModule('node:crypto');
  return createHash('sha256').update(content).digest('hex').slice(0, length);
}
