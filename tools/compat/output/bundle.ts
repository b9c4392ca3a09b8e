/** The output as `generateBundle` and `writeBundle` see it. */
import type { Assets } from '../../../adapters/entries/index';
import { asRollupMap, unmovedMap } from '../modules/maps';
import type { Fields } from '../plugins/hook';
import { chunksOf, hasAsset, infoOf, scriptsOf, type Bundle } from './chunks';
import type { EmittedFiles, Output, OutputFile } from './emitted-files';
import { contentOf, insideOutput, type Content } from './files';

const INLINE_MAP = /\/\/# sourceMappingURL=data:[^,]*;base64,([\w+/=]+)\s*$/;

/** Rollup's minifiers leave emitted files alone too. */
const infoFor = ({ hasHash }: OutputFile): object => ({ minimized: true, immutable: hasHash });

/** Takes emitted files before there is a bundle. */
export function assetsAsOutput(assets: Assets): Output {
  let names: Map<string, string> | undefined;
  let scripts: Set<string> | undefined;
  const listed = (): Map<string, string> =>
    (names ??= new Map(assets.names.map((it) => [it.toLowerCase(), it])));
  return {
    replacesChunks: false,
    rivalOf(given) {
      const name = listed().get(given.toLowerCase());
      if (name === undefined) return undefined;
      return {
        name,
        isChunk: (scripts ??= new Set(scriptsOf(assets).map(([it]) => it))).has(name),
      };
    },
    add(name, file) {
      if (listed().get(name.toLowerCase()) === name) assets.update(name, file.source);
      else assets.emit(name, file.source, { info: infoFor(file) });
      listed().set(name.toLowerCase(), name);
    },
  };
}

/** One object for all hooks of a build. A file is read when a hook asks for it. */
export class OutputBundle implements Output {
  readonly replacesChunks = true;
  readonly files: Bundle = {};
  /** Gives the content of an asset. */
  read: (name: string) => Content;
  /** The asset behind each file, and what a hook has assigned to it. */
  readonly #assets = new Map<Fields, { name: string; assigned?: Content; mapName?: string }>();
  readonly #infos = new Map<Fields, object>();

  constructor(assets: Assets, emitted: EmittedFiles) {
    this.read = assets.read;
    const chunks = chunksOf(assets, emitted, (name) => (this.files[name]?.code as string) ?? '');
    for (const name of [...Object.keys(chunks), ...assets.names.filter((it) => !(it in chunks))]) {
      const output = emitted.outputs.get(name);
      const file = chunks[name] ?? fileOf(name, output);
      const asset = {
        name,
        mapName: chunks[name] && (infoOf(assets, name).related?.sourceMap ?? undefined),
      };
      if (chunks[name]) this.#addMap(file, asset.mapName);
      this.#follow(file, asset, Buffer.isBuffer(output?.source));
      this.files[name] = file;
    }
  }

  rivalOf(given: string): ReturnType<Output['rivalOf']> {
    const lower = given.toLowerCase();
    const name =
      given in this.files
        ? given
        : Object.keys(this.files).find((it) => it.toLowerCase() === lower);
    return name === undefined ? undefined : { name, isChunk: this.files[name]!.type === 'chunk' };
  }

  add(name: string, output: OutputFile): void {
    const file = Object.assign(fileOf(name, output), {
      [output.chunk ? 'code' : 'source']: output.source,
    });
    this.#infos.set((this.files[name] = file), infoFor(output));
  }

  /** Does to the assets what the hooks have done to the files: change, rename, add and delete. */
  applyTo(assets: Assets): void {
    const kept = new Map(
      Object.entries(this.files).map(([key, it]) => [it, String(it.fileName ?? key)]),
    );
    const isSame = (file: Fields): boolean => this.#assets.get(file)?.name === kept.get(file);
    // The bundler deletes or rewrites a map along with its chunk, and Rollup does not. So the map's
    // content is assigned now, and written again below.
    for (const [file, { assigned, mapName }] of this.#assets) {
      const map = mapName && (assigned !== undefined || !isSame(file)) && this.files[mapName];
      if (map) map.source = contentIn(map);
    }
    const names = new Set(kept.values());
    for (const [file, { name }] of this.#assets)
      if (!kept.has(file) && !names.has(name) && hasAsset(assets, name)) assets.remove(name);
    this.#rename(assets, kept);
    const present = new Set(assets.names);
    for (const [file, name] of kept) {
      const asset = this.#assets.get(file);
      if (asset && asset.assigned === undefined) continue;
      const content = contentOf(contentIn(file));
      if (!present.has(name))
        assets.emit(insideOutput(name), content, { info: this.#infos.get(file) });
      else if (file.type !== 'chunk' || !file.map) assets.update(name, content);
      // As on Rollup, the map is left to the plugin.
      else
        assets.update(name, {
          code: String(content),
          map: { ...unmovedMap(String(content)), sources: [name] },
        });
      present.add(name);
    }
  }

  /** A renamed asset keeps its info and its chunk. Two may swap their names, so each takes two steps. */
  #rename(assets: Assets, kept: ReadonlyMap<Fields, string>): void {
    const compilation = assets.compilation as unknown as {
      renameAsset(old: string, name: string): void;
    };
    const moved = [...this.#assets].filter(([file, { name }]) => (kept.get(file) ?? name) !== name);
    for (const [, { name }] of moved) compilation.renameAsset(name, `${name}.renaming`);
    for (const [file, asset] of moved) {
      const name = insideOutput(kept.get(file));
      if (hasAsset(assets, name)) assets.remove(name);
      compilation.renameAsset(`${asset.name}.renaming`, (asset.name = name));
    }
  }

  #follow(file: Fields, asset: { name: string; assigned?: Content }, isBytes: boolean): void {
    this.#assets.set(file, asset);
    Object.defineProperty(file, file.type === 'chunk' ? 'code' : 'source', {
      enumerable: true,
      configurable: true,
      get: () =>
        asset.assigned ?? (isBytes ? Buffer.from(this.read(asset.name)) : this.read(asset.name)),
      set: (content: Content) => (asset.assigned = content),
    });
  }

  #addMap(chunk: Fields, mapName: string | undefined): void {
    let map: unknown;
    const readMap = (): unknown => {
      const inline = !mapName && INLINE_MAP.exec(String(chunk.code))?.[1];
      const json = mapName ? this.files[mapName]?.source : inline && Buffer.from(inline, 'base64');
      return json ? asRollupMap(JSON.parse(String(json))) : null;
    };
    Object.assign(chunk, {
      sourcemapFileName: mapName ?? null,
      preliminaryFileName: chunk.fileName,
    });
    Object.defineProperty(chunk, 'map', {
      enumerable: true,
      configurable: true,
      get: () => (map === undefined ? (map = readMap()) : map),
      set: (given: unknown) => (map = given),
    });
  }
}

function contentIn(file: Fields): unknown {
  return file.type === 'chunk' ? file.code : file.source;
}

function fileOf(fileName: string, output: OutputFile | undefined): Fields {
  const { names = [], originalFileNames = [], needsCodeReference = false, chunk } = output ?? {};
  if (!chunk) {
    const [name, originalFileName = null] = [names[0], originalFileNames[0]];
    return {
      type: 'asset',
      fileName,
      name,
      names,
      originalFileName,
      originalFileNames,
      needsCodeReference,
    };
  }
  return {
    type: 'chunk',
    fileName,
    name: fileName,
    preliminaryFileName: fileName,
    facadeModuleId: null,
    isEntry: false,
    isDynamicEntry: false,
    isImplicitEntry: false,
    modules: {},
    importedBindings: {},
    imports: [],
    dynamicImports: [],
    implicitlyLoadedBefore: [],
    moduleIds: [],
    referencedFiles: [],
    ...chunk,
  };
}
