/** A bundler does not write a file again that is immutable, or whose version is the same. */
import { join } from 'node:path';
import type { NativeAsset, NativeCompilation } from '../bundler/native';
import { digest } from '../helpers/digest';
import type { Content } from '../bundler/asset-content';
import { fileOfName } from '../bundler/asset-names';

/** The asset info that has the bundler write this content over a file of the same name. */
export function infoToRewrite(info: NativeAsset['info'], content: Content): NativeAsset['info'] {
  return {
    ...info,
    ...(Boolean(info.immutable) && { immutable: false }),
    ...(Boolean(info.version) && { version: digest(content) }),
  };
}

/**
 * Has the bundler write over files that an earlier build updated under the same hashed name.
 * Without `names` it looks at all assets. Returns the names of those that were stale.
 */
export async function rewriteStaleFiles(
  compilation: NativeCompilation,
  names: ReadonlySet<string> | undefined,
): Promise<string[]> {
  if (names?.size === 0) return [];
  const { outputPath, outputFileSystem: disk } = compilation.compiler;
  const folder = compilation.getPath(outputPath, { hash: compilation.hash });
  const stale: string[] = [];
  const immutable = compilation
    .getAssets()
    .filter(({ name, info }) => info.immutable && (names?.has(name) ?? true));
  for (const { name, source } of immutable) {
    const written = await new Promise<Uint8Array | undefined>((resolve) => {
      if (!disk?.readFile) return resolve(undefined);
      disk.readFile(join(folder, fileOfName(name)), (_error, bytes) =>
        resolve(bytes as Uint8Array),
      );
    });
    if (!written || source.buffer().equals(written)) continue;
    compilation.updateAsset(name, source, (info) => infoToRewrite(info, source.buffer()));
    stale.push(name);
  }
  return stale;
}
