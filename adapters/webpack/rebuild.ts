import { promisify } from 'node:util';
import type { Compilation, Module } from 'webpack';
import { LAST } from '../../core/bundler/hooks';
import type { NativeCompilation, NativeCompiler, NativeModule } from '../../core/bundler/native';
import type { Bundler } from '../../core/bundler/types';
import { ensure } from '../../core/helpers/values';
import type { ModuleTracker } from '../../core/records/tracker';
import { privateMember } from '../shared/private-api';
import { native, reachedFromEntries } from './graph';

/** webpack 5 keeps what a rebuilt module no longer imports, with its errors and its files. */
export function cleanRebuild(compiler: NativeCompiler, bundler: Bundler): ModuleTracker['rebuild'] {
  const everReached = new WeakMap<NativeCompilation, Set<NativeModule>>();

  // Only at the very end, since webpack would not add a module again that it has had before.
  compiler.hooks.finishMake.tap({ name: 'ploadin', stage: LAST + 1 }, (compilation) => {
    const orphans = everReached.get(compilation);
    if (!orphans) return;
    for (const module of reachedFromEntries(compilation)) orphans.delete(module);
    for (const orphan of orphans) native(compilation).modules.delete(orphan as unknown as Module);
    dropDiagnostics(compilation, orphans);
  });

  return async (compilation, modules) => {
    const reached = ensure(everReached, compilation, () => new Set<NativeModule>());
    for (const module of reachedFromEntries(compilation)) reached.add(module);
    dropDiagnostics(compilation, new Set(modules));
    // webpack 5 remembers a finished rebuild and would answer a second one with it.
    const queue = privateMember<Compilation['rebuildQueue']>(bundler, compilation, 'rebuildQueue');
    for (const module of modules as never[]) if (queue.isDone(module)) queue.invalidate(module);
    await Promise.all(
      modules.map((it) => promisify(compilation.rebuildModule).call(compilation, it)),
    );
  };
}

function dropDiagnostics(compilation: NativeCompilation, about: ReadonlySet<unknown>): void {
  const stays = (error: Error): boolean => !about.has((error as { module?: unknown }).module);
  native(compilation).errors = native(compilation).errors.filter(stays);
  native(compilation).warnings = native(compilation).warnings.filter(stays);
}
