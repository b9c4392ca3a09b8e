import { isAbsolute } from 'node:path';
import { fileOfName } from '../bundler/asset-names';
import type { NativeChunk, NativeCompilation, NativeModule } from '../bundler/native';
import type { KnownPackages } from '../bundler/known-packages';
import { splitRequest } from '../bundler/request';
import { rankOf } from '../helpers/separators';
import { compareText, ensure } from '../helpers/values';
import { ChunkGroups, type Member } from './chunk-groups';
import type { ModuleFiles } from './types';

export interface ModuleNames {
  readonly known: KnownPackages;
  /** The file of the scripts that this library makes up, which are no modules to a user. */
  readonly ownLoader: string;
  /** The id of the virtual module that has this file. */
  idOfFile(file: string): string | undefined;
}

/** `assets.modules`. */
export function listModuleFiles(compilation: NativeCompilation, names: ModuleNames): ModuleFiles[] {
  const { chunkGraph, moduleGraph } = compilation;
  const groups = new ChunkGroups(compilation);
  const listed = new Map<string, { resource: string; layer?: string; members: Member[] }>();
  for (const member of groups.members) {
    const resource = resourceOf(member.module, names);
    if (resource === undefined) continue;
    for (const layer of layersOf(compilation, member.module, names.known)) {
      const key = `${rankOf(resource)}\0${layer ?? ''}`;
      ensure(listed, key, () => ({ resource, layer, members: [] })).members.push(member);
    }
  }

  const loadedFiles = new Map<NativeChunk, string[]>();
  const filesOf = (chunk: NativeChunk): string[] =>
    ensure(loadedFiles, chunk, () =>
      filesOfChunk(compilation, chunk).filter((it) => /\.([cm]?js|css)$/.test(fileOfName(it))),
    );
  return [...listed.keys()].sort(compareText).map((key) => {
    const { resource, layer, members } = listed.get(key)!;
    const required = members.find(
      ({ module, whole }) =>
        (whole.rootModule ?? whole) === module && !names.known.isExtractedStylesheet(module),
    );
    const chunks = groups
      .chunksFor(members)
      .map((chunk) => ({ id: chunk.id!, files: [...filesOf(chunk)] }))
      .filter(({ files }) => files.length > 0);
    return {
      resource,
      layer,
      id: (required && chunkGraph.getModuleId(required.whole)) ?? undefined,
      isAsync: required !== undefined && moduleGraph.isAsync(required.whole),
      files: [...new Set(chunks.flatMap(({ files }) => files))],
      chunks,
    };
  });
}

/** Sorted, and without hot updates. */
export function filesOfChunk(compilation: NativeCompilation, chunk: NativeChunk): string[] {
  return [...chunk.files]
    .filter((it) => !compilation.getAsset(it)?.info.hotModuleReplacement)
    .sort();
}

/** The `layer` of an extracted stylesheet is that of CSS, so its importers are asked. */
function layersOf(
  { moduleGraph }: NativeCompilation,
  module: NativeModule,
  known: KnownPackages,
): (string | undefined)[] {
  if (!known.isExtractedStylesheet(module)) return [module.layer || undefined];
  const layers = Array.from(
    moduleGraph.getIncomingConnections(module),
    ({ dependency }) => (dependency && moduleGraph.getParentModule(dependency)?.layer) || undefined,
  );
  return [...new Set(layers)];
}

function resourceOf(
  module: NativeModule,
  { known, ownLoader, idOfFile }: ModuleNames,
): string | undefined {
  const written = known.isExtractedStylesheet(module)
    ? known.resourceOfStylesheet(module)
    : module.resource;
  if (!written) return undefined;
  const { path, suffix } = splitRequest(written);
  if (!isAbsolute(path) || path === ownLoader) return undefined;
  return (idOfFile(path) ?? path) + suffix;
}
