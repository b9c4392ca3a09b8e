import { createRequire } from 'node:module';
import { isAbsolute } from 'node:path';
import { types } from 'node:util';
import { FIRST } from '../../../core/bundler/hooks';
import type { NativeCompilation, NativeModule, NativeSource } from '../../../core/bundler/native';
import type { Hook } from '../../../core/bundler/types';
import { digest } from '../../../core/helpers/digest';
import { nameOf } from '../../../core/helpers/errors';
import { ensure } from '../../../core/helpers/values';
import type { Access } from '../observe/access';
import { KIT } from '../options';
import type { KitCompiler } from './compiler';

/** What a build was made of. Paths are absolute. */
export interface BuildInputs {
  /** Each file outside `node_modules` that is a module, with the files it imports, by request. */
  readonly imports: Map<string, Map<string, string>>;
  /** A digest of what the loaders gave, for each such module that has any. */
  readonly loaded: Map<string, string>;
  /** For each compiler, a digest of its chunks as it rendered them, before any plugin had the assets. */
  readonly rendered: string[];
  readonly watchedFiles: Set<string>;
  readonly watchedFolders: Set<string>;
  /** Code that ran as a part of the build, which no watcher loads again. */
  readonly programs: Set<string>;
  /** What the configuration tells the watcher to ignore. */
  readonly unwatched: (string | RegExp)[];
  readonly outputFolders: string[];
  /** The files of the loaders that modules have. */
  readonly loaders: Set<string>;
  /** What the configuration, the loaders and the plugins have read, if the build had its own process. */
  readonly accesses: Access[];
  /** Whether the configuration turns on a persistent cache by itself. */
  hasDiskCache: boolean;
}

type LoadedModule = NativeModule & { originalSource?(): NativeSource | null };
type Dependencies = Record<'fileDependencies' | 'contextDependencies', Iterable<string>>;

export function emptyInputs(): BuildInputs {
  return {
    imports: new Map(),
    loaded: new Map(),
    rendered: [],
    watchedFiles: new Set(),
    watchedFolders: new Set(),
    programs: new Set(),
    unwatched: [],
    outputFolders: [],
    loaders: new Set(),
    accesses: [],
    hasDiskCache: false,
  };
}

/** Fills in `inputs` as the compiler builds. Modules are those of its last build. */
export function noteInputs(compiler: KitCompiler, inputs: BuildInputs): void {
  let noted: string[] = [];
  const index = inputs.rendered.push('') - 1;
  compiler.hooks.thisCompilation.tap(KIT, (compilation) => {
    compilation.hooks.processAssets.tap({ name: KIT, stage: FIRST }, () => {
      const files = [...compilation.chunks].flatMap(({ files }) => [...files]);
      const digests = files.map((it) => digest(compilation.getAsset(it)?.source.buffer() ?? ''));
      inputs.rendered[index] = digests.sort().join();
    });
    // Before modules are concatenated.
    const { finishModules } = compilation.hooks as unknown as { finishModules: Hook<[]> };
    finishModules.tap({ name: KIT, stage: Infinity }, () => {
      for (const id of noted) inputs.loaded.delete(id);
      noted = [...compilation.modules].flatMap((it) => noteModule(it, compilation, inputs));
    });
  });
  compiler.hooks.done.tap({ name: KIT, stage: Infinity }, ({ compilation }) => {
    const { fileDependencies, contextDependencies } = compilation as unknown as Dependencies;
    for (const path of fileDependencies) inputs.watchedFiles.add(path);
    for (const path of contextDependencies) inputs.watchedFolders.add(path);
    for (const path of Object.keys(createRequire(import.meta.url).cache)) {
      if (!/\.json$|node_modules/.test(path)) inputs.programs.add(path);
    }
    const ignoring = compiler.options.plugins.filter(
      (it) => nameOf(Object(it)) === 'WatchIgnorePlugin',
    );
    const patterns = ignoring.map((it) => (it as { paths: unknown }).paths);
    for (const pattern of [compiler.options.watchOptions.ignored, ...patterns].flat()) {
      if (typeof pattern === 'string' || types.isRegExp(pattern)) inputs.unwatched.push(pattern);
    }
    inputs.outputFolders.push(compiler.outputPath);
  });
}

function noteModule(
  module: LoadedModule,
  compilation: NativeCompilation,
  inputs: BuildInputs,
): string[] {
  const identifier = module.identifier();
  const file = fileOf(module);
  const loaders = identifier
    .replace(/^[\w/-]+\|/, '')
    .split('!')
    .slice(0, -1);
  if (!module.resource) return [];
  for (const loader of loaders) inputs.loaders.add(loader.replace(/\?.*/s, ''));
  const ids = loaders.length > 0 ? [`${compilation.compiler.name} ${identifier}`] : [];
  for (const id of ids) inputs.loaded.set(id, digest(module.originalSource?.()?.buffer() ?? ''));
  if (!file) return ids;

  const imports = ensure(inputs.imports, file, () => new Map<string, string>());
  for (const { dependency, module: target } of compilation.moduleGraph.getOutgoingConnections(
    module,
  )) {
    const request = (dependency as { request?: string } | null)?.request;
    const imported = target && fileOf(target);
    if (request && imported && imported !== file) imports.set(request, imported);
  }
  return ids;
}

function fileOf({ resource }: NativeModule): string | undefined {
  const path = resource?.replace(/\?.*/s, '');
  return path && isAbsolute(path) && !path.includes('node_modules') ? path : undefined;
}
