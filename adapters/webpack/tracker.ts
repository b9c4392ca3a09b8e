import type { Compilation, Module, NormalModule } from 'webpack';
import type { ModuleTracker, StampJudge } from '../../core/records/tracker';
import type { HostCompilation, HostModule } from '../../core/bundler/host';
import { cargoOf, type Cargo } from '../../core/records/module-data';
import type { Bundler } from '../../core/bundler/types';
import { privateMember } from '../private-api';
import type { WebpackCompiler } from './types';

const native = (compilation: HostCompilation): Compilation => compilation as unknown as Compilation;
const host = (module: Module): HostModule => module as unknown as HostModule;

export function trackModules(
  compiler: WebpackCompiler,
  bundler: Bundler,
  stamps: StampJudge,
): ModuleTracker {
  const modules = compiler.webpack.NormalModule as unknown as typeof NormalModule;
  compiler.hooks.compilation.tap('ploadin', (compilation) => {
    if (!stamps.areUsed) return;
    const { needBuild } = modules.getCompilationHooks(native(compilation));
    needBuild.tapAsync('ploadin', (module, _context, answer) => {
      const cargo = cargoOf(host(module));
      if (!cargo?.stamps.length) return answer();
      // `false` would keep other plugins from being asked.
      stamps.isStale(cargo).then((stale) => answer(null, stale || undefined), answer);
    });
  });

  const lastReached = new WeakMap<HostCompilation, Set<Module>>();
  return {
    survey(compilation) {
      const reached = reachFromEntries(native(compilation));
      const before = lastReached.get(compilation);
      if (before) dropOrphans(native(compilation), before, reached);
      lastReached.set(compilation, reached);

      const carried = new Map<string, Cargo>();
      for (const module of reached) {
        const cargo = cargoOf(host(module));
        if (cargo) carried.set(module.identifier(), cargo);
      }
      return carried;
    },
    find: (compilation, identifier) => host(native(compilation).findModule(identifier)!),
    cargoOfExecuted: ({ module }) => module && cargoOf(module),
    rebuild(compilation, module) {
      dropDiagnostics(native(compilation), (about) => about === module);
      // webpack 5 remembers a finished rebuild and would answer a second one with it.
      const rebuildQueue = privateMember<Compilation['rebuildQueue']>(
        bundler,
        compilation,
        'rebuildQueue',
      );
      if (rebuildQueue.isDone(module as never)) rebuildQueue.invalidate(module as never);
      return new Promise((resolve) => compilation.rebuildModule(module, () => resolve()));
    },
  };
}

/** `compilation.modules` also has what loaders imported, but only in the build that ran them. */
function reachFromEntries({ entries, globalEntry, moduleGraph }: Compilation): Set<Module> {
  const reached = new Set<Module>();
  const add = (module?: Module | null): void => {
    if (module) reached.add(module);
  };
  for (const { dependencies, includeDependencies } of [globalEntry, ...entries.values()]) {
    for (const entry of [...dependencies, ...includeDependencies])
      add(moduleGraph.getModule(entry));
  }
  for (const module of reached) {
    // A child compilation is surveyed after concatenation.
    for (const part of host(module).modules ?? []) add(part as unknown as Module);
    for (const connection of moduleGraph.getOutgoingConnections(module)) add(connection.module);
  }
  return reached;
}

/** webpack 5 keeps what a rebuilt module no longer imports, with its errors and its files. */
function dropOrphans(compilation: Compilation, before: Set<Module>, reached: Set<Module>): void {
  const orphans = new Set<unknown>([...before].filter((module) => !reached.has(module)));
  for (const orphan of orphans) compilation.modules.delete(orphan as Module);
  for (const module of reached) compilation.modules.add(module);
  dropDiagnostics(compilation, (about) => orphans.has(about));
}

function dropDiagnostics(compilation: Compilation, isAbout: (module: unknown) => boolean): void {
  const stays = (error: Error): boolean => !isAbout((error as { module?: unknown }).module);
  compilation.errors = compilation.errors.filter(stays);
  compilation.warnings = compilation.warnings.filter(stays);
}
