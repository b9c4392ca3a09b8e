/**
 * ts-loader 9 keeps the context of its first module. Before each watch build it has that context's
 * `loadModule` run the earlier loaders on the files that it checks. rspack 1.7 and 2.3 lack that
 * method and webpack 5.114 refuses it after a build, so a loader of ours there would end the watch.
 */
import { readFile } from 'node:fs';
import { dirname } from 'node:path';
import { beforeLoaders, FIRST, LAST } from '../../core/bundler/hooks';
import type {
  NativeClasses,
  NativeCompiler,
  NativeContext,
  NativeLoader,
} from '../../core/bundler/native';
import { watchOutput } from '../../core/loader/run';
import { checksTypes } from './known-packages';
import { ownLoaderFolders } from './own-files';

/** Answers ts-loader with what our loaders last gave it, or else with the file. */
export function serveTypeCheck(compiler: NativeCompiler & { webpack: NativeClasses }): void {
  const transformed = new Map<string, string>();
  const contexts: WeakRef<NativeContext>[] = [];

  const loadModule: NativeContext['loadModule'] = (request, callback) => {
    const file = request.split('!').at(-1)!;
    const answer = (text = ''): void => callback(null, JSON.stringify(text));
    if (transformed.has(file)) answer(transformed.get(file));
    // ts-loader takes a file that is gone for an empty one.
    else readFile(file, 'utf8', (_gone, text) => answer(text));
  };

  compiler.hooks.thisCompilation.tap('ploadin', (compilation) => {
    if (!compiler.watchMode) return;
    beforeLoaders(compilation, compiler.webpack, { name: 'ploadin', stage: LAST }, (context) => {
      contexts.push(new WeakRef(context));
      watchOutput(context, (content) => {
        if (loadersBeforeCheck(context).includes(context.loaders[context.loaderIndex]!))
          transformed.set(context.resourcePath, content.toString());
      });
    });
  });

  compiler.hooks.watchRun.tap({ name: 'ploadin', stage: FIRST }, () => {
    for (const files of [compiler.modifiedFiles, compiler.removedFiles])
      for (const file of files ?? []) transformed.delete(file);
    for (const context of contexts.splice(0).flatMap((it) => it.deref() ?? [])) {
      const loaders = loadersBeforeCheck(context);
      if (loaders.length > 0 && loaders.every(isOurs)) context.loadModule = loadModule;
    }
  });
}

function loadersBeforeCheck({ loaders }: NativeContext): NativeLoader[] {
  const index = loaders.findIndex(({ path }) => checksTypes(path));
  return index < 0 ? [] : loaders.slice(index + 1);
}

function isOurs({ path }: NativeLoader): boolean {
  return ownLoaderFolders.has(dirname(path));
}
