/** Eight hexadecimal digits. node:crypto loads only when it is needed. */
export function shortHash(content: string | Uint8Array): string {
  const { createHash } = process.getBuiltinModule('node:crypto');
  return createHash('sha256').update(content).digest('hex').slice(0, 8);
}
