/** The output as Rollup's hooks see it. */
import type { Assets, Chunk, Compiler } from '../../../adapters/entries/index';
import { unsupported } from '../errors';
import type { Fields } from '../plugins/hook';

type Content = string | Uint8Array;
export type Bundle = Record<string, Fields>;

/** What Rollup knows of a chunk, and the bundlers do not tell. */
const LEFT_OUT = ['modules', 'moduleIds', 'facadeModuleId', 'imports', 'dynamicImports', 'exports'];
const SCRIPT = /(?<!\.hot-update)\.[cm]?js(\?|$)/;

export function outputOptionsOf({ outputPath, options }: Compiler, isForNode: boolean): Fields {
  const { devtool, output } = options as { devtool?: unknown; output: { module?: boolean } };
  const format = output.module ? 'es' : isForNode ? 'cjs' : 'iife';
  return { dir: outputPath, format, sourcemap: Boolean(devtool) };
}

/** Each script of a chunk, with no code, by its name. */
export function chunksOf({ chunks, compilation }: Assets): Bundle {
  const { entrypoints } = compilation as unknown as { entrypoints: ReadonlyMap<string, unknown> };
  const describe = ({ name, isEntry }: Chunk, fileName: string): Fields => {
    const chunk = {
      type: 'chunk',
      fileName,
      name: name ?? fileName.replace(/^.*\/|\..*/g, ''),
      isEntry: name !== undefined && entrypoints.has(name),
      isDynamicEntry: !isEntry,
    };
    for (const field of LEFT_OUT) {
      const get = (): never => {
        throw unsupported(`The field "${field}" of a chunk`);
      };
      Object.defineProperty(chunk, field, { get });
    }
    return chunk;
  };
  return Object.fromEntries(
    chunks.flatMap((chunk) =>
      chunk.files.filter((it) => SCRIPT.test(it)).map((it) => [it, describe(chunk, it)]),
    ),
  );
}

/** All files. Each is read when a hook asks for it, and `changes` gets what a hook assigns. */
export function bundleOf(
  assets: Assets,
  read: (name: string) => Content,
  changes = new Map<string, Content>(),
): Bundle {
  const chunks = chunksOf(assets);
  const entries = assets.names.map((fileName) => {
    const file = chunks[fileName] ?? { type: 'asset', fileName, name: undefined, names: [] };
    Object.defineProperty(file, fileName in chunks ? 'code' : 'source', {
      enumerable: true,
      get: () => changes.get(fileName) ?? read(fileName),
      set: (content: Content) => changes.set(fileName, content),
    });
    return [fileName, file] as const;
  });
  return Object.fromEntries(entries);
}

/** Lets a hook change, delete, rename and add files, and does the same to the assets. */
export async function editBundle(assets: Assets, edit: (bundle: Bundle) => unknown): Promise<void> {
  const changes = new Map<string, Content>();
  const bundle = bundleOf(assets, assets.read, changes);
  const before = { ...bundle };
  await edit(bundle);

  const after = new Map(
    Object.entries(bundle).map(([key, it]) => [String(it.fileName ?? key), it]),
  );
  for (const [name, file] of after) {
    if (file === before[name] && !changes.has(name)) continue;
    const content = (file.type === 'chunk' ? file.code : file.source) as Content;
    if (Object.hasOwn(before, name)) assets.update(name, content);
    else assets.emit(name, content);
  }
  for (const name of Object.keys(before)) if (!after.has(name)) assets.remove(name);
}
