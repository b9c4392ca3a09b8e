import { isAbsolute } from 'node:path';
import { fileOfName } from '../bundler/asset-names';
import type { NativeChunkGroup, NativeCompilation, NativeModule } from '../bundler/native';
import type { KnownPackages } from '../bundler/known-packages';
import { splitRequest } from '../bundler/request';
import { rankOf } from '../helpers/separators';
import { compareText, ensure } from '../helpers/values';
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
  const filesByGroup = new Map<NativeChunkGroup, string[]>();
  const filesOf = (group: NativeChunkGroup): string[] =>
    ensure(filesByGroup, group, () =>
      [...group.getFiles()].filter((it) => isLoaded(compilation, it)),
    );
  const best = new Map<string, Candidate>();

  for (const chunk of compilation.chunks) {
    const groups = Array.from(chunk.groupsIterable, (group) => ({ group, files: filesOf(group) }));
    const members = [...compilation.chunkGraph.getChunkModulesIterable(chunk)];
    for (const module of members.flatMap((it) => it.modules ?? [it])) {
      const resource = resourceOf(module, names);
      if (resource === undefined) continue;
      for (const { group, files } of groups) {
        // A split chunk is also loaded by groups that need only its other modules.
        const found = { files, importsIt: group.getModulePostOrderIndex(module) != null };
        const rival = best.get(resource);
        if (!rival || compare(found, rival) < 0) best.set(resource, found);
      }
    }
  }
  return [...best.keys()]
    .sort((a, b) => compareText(rankOf(a), rankOf(b)))
    .map((resource) => ({ resource, files: [...best.get(resource)!.files] }));
}

interface Candidate {
  readonly files: readonly string[];
  readonly importsIt: boolean;
}

function compare(a: Candidate, b: Candidate): number {
  return (
    Number(b.importsIt) - Number(a.importsIt) ||
    a.files.length - b.files.length ||
    (a.files === b.files ? 0 : compareText(a.files.join(), b.files.join()))
  );
}

function isLoaded(compilation: NativeCompilation, name: string): boolean {
  return (
    /\.([cm]?js|css)$/.test(fileOfName(name)) &&
    !compilation.getAsset(name)?.info.hotModuleReplacement
  );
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
