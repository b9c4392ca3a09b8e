/** How one file of the output finds another. */
import { readFileSync } from 'node:fs';
import { posix, resolve } from 'node:path';
import type { HostCompilation } from '../bundler/host';
import { fileOfName } from './names';

export function urlOf(compilation: HostCompilation, name: string, page = ''): string {
  const { publicPath = '' } = compilation.outputOptions;
  const file = fileOfName(name);
  const encode = (path: string): string =>
    path.split('/').map(encodeURIComponent).join('/') + name.slice(file.length);
  if (publicPath === 'auto')
    return encode(posix.relative(`/${posix.dirname(fileOfName(page))}`, `/${file}`));
  const data = { hash: compilation.hash };
  // rspack 1.7 takes no function there.
  const template: unknown = typeof publicPath === 'function' ? publicPath(data) : publicPath;
  return (template ? compilation.getPath(template, data) : '') + encode(file);
}

/** The files that one build's asset modules became. It holds the assets that were there at its start. */
export class AssetModules {
  readonly #names = new Map<string, string>();

  constructor(private readonly compilation: HostCompilation) {
    for (const { name, info } of compilation.getAssets()) {
      if (typeof info.sourceFilename !== 'string') continue;
      const request = info.sourceFilename.replace(/[\0\u200b]/g, '');
      this.#names.set(resolve(compilation.compiler.context, request), name);
    }
  }

  fileOf(resource: string): string | undefined {
    const path = resolve(this.compilation.compiler.context, resource);
    return this.#names.get(path) ?? this.#withSameContent(fileOfName(path));
  }

  /** Files that are the same can become one asset, which names only one of them. */
  #withSameContent(path: string): string | undefined {
    let bytes: Buffer;
    try {
      bytes = readFileSync(path);
    } catch {
      return undefined;
    }
    return [...this.#names.values()].find((name) =>
      this.compilation.getAsset(name)?.source.buffer().equals(bytes),
    );
  }
}
