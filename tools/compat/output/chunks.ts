/** The scripts of the output, as Rollup's hooks see them. */
import type { Assets, Chunk } from '../../../adapters/entries/index';
import { withUnsupported } from '../errors';
import type { Fields } from '../plugins/hook';
import type { EmittedFiles } from './emitted-files';
import { inUrl } from './file-urls';

export type Bundle = Record<string, Fields>;

/** What Rollup knows of a chunk, and the bundlers do not tell. */
const UNSUPPORTED = [
  'modules',
  'moduleIds',
  'facadeModuleId',
  'imports',
  'dynamicImports',
  'importedBindings',
  'exports',
];
const SCRIPT = /(?<!\.hot-update)\.[cm]?js(\?|$)/;

interface NativeAsset {
  readonly info: {
    readonly related?: { readonly sourceMap?: string };
    readonly [key: string]: unknown;
  };
}

function assetNamed({ compilation }: Assets, name: string): NativeAsset | undefined {
  return (compilation as unknown as { getAsset(name: string): NativeAsset | undefined }).getAsset(
    name,
  );
}

export function infoOf(assets: Assets, name: string): NativeAsset['info'] {
  return assetNamed(assets, name)!.info;
}

/** `assets.names` would list and sort all assets. */
export function hasAsset(assets: Assets, name: string): boolean {
  return Boolean(assetNamed(assets, name));
}

export function scriptsOf({ chunks }: Assets): [fileName: string, chunk: Chunk][] {
  return chunks.flatMap((chunk) =>
    chunk.files.filter((it) => SCRIPT.test(it)).map((it): [string, Chunk] => [it, chunk]),
  );
}

/** Each script of a chunk, with no code, by its name. */
export function chunksOf(assets: Assets, files: EmittedFiles, read = assets.read): Bundle {
  const { entrypoints } = assets.compilation as unknown as {
    entrypoints: ReadonlyMap<string, unknown>;
  };
  const describe = (fileName: string, { name, isEntry }: Chunk): Fields => {
    const chunk = {
      type: 'chunk',
      fileName,
      name: name ?? fileName.replace(/^.*\/|\..*/g, ''),
      isEntry: name !== undefined && entrypoints.has(name),
      isDynamicEntry: !isEntry,
      isImplicitEntry: false,
      implicitlyLoadedBefore: [],
      get referencedFiles(): string[] {
        const code = files.outputs.size > 0 ? String(read(fileName)) : '';
        return [...files.outputs.keys()].filter((it) => mentions(code, it));
      },
    };
    return withUnsupported(chunk, UNSUPPORTED, (field) => `The field "${field}" of a chunk`);
  };
  return Object.fromEntries(scriptsOf(assets).map((it) => [it[0], describe(...it)]));
}

/** Whether code has the URL of a file. A minifier may have joined it with the public path. */
function mentions(code: string, fileName: string): boolean {
  return ['"', "'", '`', '\\'].some((end) => code.includes(inUrl(fileName) + end));
}

/** Makes a test of whether any script has the URL of a file. The scripts are read at its first use. */
export function mentionedInScripts(assets: Assets): (fileName: string) => boolean {
  let codes: string[] | undefined;
  return (fileName) => {
    codes ??= scriptsOf(assets).map(([it]) => String(assets.read(it)));
    return codes.some((code) => mentions(code, fileName));
  };
}
