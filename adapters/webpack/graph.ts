import type { Compilation, Module } from 'webpack';
import type { NativeCompilation, NativeModule } from '../../core/bundler/native';

export const native = (compilation: NativeCompilation): Compilation =>
  compilation as unknown as Compilation;

/** These modules and all that they lead to, nearest first. */
export function* reachedFrom(
  compilation: NativeCompilation,
  roots: Iterable<NativeModule>,
): Generator<NativeModule> {
  const { moduleGraph } = native(compilation);
  const reached = new Set<unknown>(roots);
  for (const module of reached as Set<NativeModule | null | undefined>) {
    if (!module) continue;
    yield module;
    // Optimizing merges modules, and points imports past those that only re-export.
    if (module.modules) for (const part of module.modules) reached.add(part);
    for (const connection of moduleGraph.getOutgoingConnections(module as unknown as Module)) {
      reached.add(connection.module).add(connection.resolvedModule);
    }
  }
}

/** `compilation.modules` also has what loaders imported, but only in the build that ran them. */
export function reachedFromEntries(compilation: NativeCompilation): Iterable<NativeModule> {
  const { entries, globalEntry, moduleGraph } = native(compilation);
  const roots = [globalEntry, ...entries.values()]
    .flatMap(({ dependencies, includeDependencies }) => [...dependencies, ...includeDependencies])
    .map((dependency) => moduleGraph.getModule(dependency) as unknown as NativeModule);
  return reachedFrom(compilation, roots);
}
