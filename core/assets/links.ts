/** How one file of the output finds another. */
import { readFileSync } from 'node:fs';
import { normalize, posix, resolve } from 'node:path';
import type { NativeAsset, NativeCompilation, NativeModule } from '../bundler/native';
import { splitRequest } from '../bundler/request';
import { ensure } from '../helpers/values';
import type { AssetsCall } from './call';
import { generatorOf, type Import } from './generator';
import { encodedPath, fileOfName } from '../bundler/asset-names';

export function urlOf(
  call: AssetsCall,
  name: string,
  info: NativeAsset['info'],
  page = '',
): string {
  const { compilation, usesRuleGenerator } = call;
  const resource = resourceOf(compilation, info);
  const generator =
    resource === undefined
      ? {}
      : generatorOf(compilation.compiler, resource, {
          usesRuleGenerator,
          findImport: () => importOf(compilation, resource),
        });
  const { publicPath = compilation.outputOptions.publicPath, outputPath } = generator;
  const data = { hash: compilation.hash, filename: info.sourceFilename };
  const fill = (option: unknown): string => {
    // On rspack 1.7, `getPath` takes no function.
    const template: unknown = typeof option === 'function' ? option(data, info) : option;
    return template ? compilation.getPath(template, data) : '';
  };
  // A bundle leaves the rule's `outputPath` out of the URL.
  const file = outputPath ? posix.relative(fill(outputPath), fileOfName(name)) : fileOfName(name);
  const encode = (path: string): string => encodedPath(path + name.slice(fileOfName(name).length));
  if (publicPath === 'auto')
    return encode(posix.relative(`/${posix.dirname(fileOfName(page))}`, `/${file}`));
  return fill(publicPath) + encode(file);
}

const assetModules = new WeakMap<NativeCompilation, Map<string | undefined, NativeModule>>();

/** How an asset module was imported. That is not known of a file that only an extracted stylesheet names. */
function importOf(compilation: NativeCompilation, resource: string): Import | undefined {
  const byResource = ensure(assetModules, compilation, () => {
    const modules = [...compilation.modules].filter(({ type }) =>
      /^asset(\/resource)?$/.test(type),
    );
    return new Map(modules.map((it) => [it.resource, it]));
  });
  const module = byResource.get(resource);
  const [connection] = module ? compilation.moduleGraph.getIncomingConnections(module) : [];
  const importer =
    connection?.dependency && compilation.moduleGraph.getParentModule(connection.dependency);
  if (!importer) return undefined;
  const issuer = splitRequest(importer.resource ?? '').path;
  return { issuer, issuerLayer: importer.layer ?? '', dependency: connection.dependency!.category };
}

/** The resource that an asset was made from, if it was made from one. */
function resourceOf(
  { compiler }: NativeCompilation,
  info: NativeAsset['info'],
): string | undefined {
  const { sourceFilename } = info;
  if (typeof sourceFilename !== 'string') return undefined;
  return resolve(compiler.context, sourceFilename.replace(/[\0\u200b]/g, ''));
}

/** The files that one build's asset modules became. It holds the assets that were there at its start. */
export class AssetModules {
  readonly #names = new Map<string, string>();

  constructor(private readonly compilation: NativeCompilation) {
    for (const { name, info } of compilation.getAssets()) {
      const resource = resourceOf(compilation, info);
      if (resource !== undefined) this.#names.set(resource, name);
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
    const { compilation } = this;
    const name = [...this.#names.values()].find((it) =>
      compilation.getAsset(it)?.source.buffer().equals(bytes),
    );
    return name !== undefined && this.#mayBeAssetModule(path) ? name : undefined;
  }

  /** A file that an extracted stylesheet names is among the dependencies, but not the modules. */
  #mayBeAssetModule(path: string): boolean {
    const { fileDependencies, modules } = this.compilation;
    const types = [...modules]
      .filter(({ resource }) => resource && splitRequest(resource).path === path)
      .map(({ type }) => type);
    if (types.length > 0) return types.some((it) => it === 'asset' || it === 'asset/resource');
    return [...fileDependencies].some((it) => normalize(it) === path);
  }
}
