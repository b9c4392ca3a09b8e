import { createRequire } from 'node:module';
import { isAbsolute } from 'node:path';
import { types } from 'node:util';
import { FIRST } from '../../../core/bundler/hooks';
import type { HostCompilation, HostModule, HostSource } from '../../../core/bundler/host';
import type { Hook } from '../../../core/bundler/types';
import { digest } from '../../../core/helpers/digest';
import { nameOf } from '../../../core/helpers/errors';
import { ensure } from '../../../core/helpers/values';
import { KIT } from '../options';
import type { KitCompiler } from './compiler';

/** What a build was made of. Paths are absolute. */
export interface Survey {
  /** Each file outside `node_modules` that is a module, with the files it imports, by request. */
  readonly imports: Map<string, Map<string, string>>;
  /** A digest of what the loaders gave, for each such module. */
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
  hasLoaders: boolean;
}

type Surveyed = HostModule & { originalSource?(): HostSource | null };
type Dependencies = Record<'fileDependencies' | 'contextDependencies', Iterable<string>>;

export function emptySurvey(): Survey {
  return {
    imports: new Map(),
    loaded: new Map(),
    rendered: [],
    watchedFiles: new Set(),
    watchedFolders: new Set(),
    programs: new Set(),
    unwatched: [],
    outputFolders: [],
    hasLoaders: false,
  };
}

/** Fills in a survey as the compiler builds. Modules are those of its last build. */
export function takeSurvey(compiler: KitCompiler, survey: Survey): void {
  let noted: string[] = [];
  const index = survey.rendered.push('') - 1;
  compiler.hooks.thisCompilation.tap(KIT, (compilation) => {
    compilation.hooks.processAssets.tap({ name: KIT, stage: FIRST }, () => {
      const files = [...compilation.chunks].flatMap(({ files }) => [...files]);
      const digests = files.map((it) => digest(compilation.getAsset(it)?.source.buffer() ?? ''));
      survey.rendered[index] = digests.sort().join();
    });
    // Before modules are concatenated.
    const { finishModules } = compilation.hooks as unknown as { finishModules: Hook<[]> };
    finishModules.tap({ name: KIT, stage: Infinity }, () => {
      for (const id of noted) survey.loaded.delete(id);
      noted = [...compilation.modules].flatMap((it) => noteModule(it, compilation, survey));
    });
  });
  compiler.hooks.done.tap({ name: KIT, stage: Infinity }, ({ compilation }) => {
    const { fileDependencies, contextDependencies } = compilation as unknown as Dependencies;
    for (const path of fileDependencies) survey.watchedFiles.add(path);
    for (const path of contextDependencies) survey.watchedFolders.add(path);
    for (const path of Object.keys(createRequire(import.meta.url).cache)) {
      if (!/\.json$|node_modules/.test(path)) survey.programs.add(path);
    }
    const ignoring = compiler.options.plugins.filter(
      (it) => nameOf(Object(it)) === 'WatchIgnorePlugin',
    );
    const patterns = ignoring.map((it) => (it as { paths: unknown }).paths);
    for (const pattern of [compiler.options.watchOptions.ignored, ...patterns].flat()) {
      if (typeof pattern === 'string' || types.isRegExp(pattern)) survey.unwatched.push(pattern);
    }
    survey.outputFolders.push(compiler.outputPath);
  });
}

function noteModule(module: Surveyed, compilation: HostCompilation, survey: Survey): string[] {
  const identifier = module.identifier();
  const file = fileOf(module);
  const loaders = identifier
    .replace(/^[\w/-]+\|/, '')
    .split('!')
    .slice(0, -1);
  if (!module.resource || (loaders.length === 0 && module.resource.includes('node_modules')))
    return [];
  for (const loader of loaders) survey.programs.add(loader.replace(/\?.*/s, ''));
  survey.hasLoaders ||= loaders.length > 0;
  const id = `${compilation.compiler.name} ${identifier}`;
  survey.loaded.set(id, digest(module.originalSource?.()?.buffer() ?? ''));
  if (!file) return [id];

  const imports = ensure(survey.imports, file, () => new Map<string, string>());
  for (const { dependency, module: target } of compilation.moduleGraph.getOutgoingConnections(
    module,
  )) {
    const request = (dependency as { request?: string } | null)?.request;
    const imported = target && fileOf(target);
    if (request && imported && imported !== file) imports.set(request, imported);
  }
  return [id];
}

function fileOf({ resource }: HostModule): string | undefined {
  const path = resource?.replace(/\?.*/s, '');
  return path && isAbsolute(path) && !path.includes('node_modules') ? path : undefined;
}
