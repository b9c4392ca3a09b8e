import { join } from 'node:path';
import type { ModuleTracker } from '../../core/records/tracker';
import { digest } from '../../core/helpers/digest';
import type { HostCompilation } from '../../core/bundler/host';
import { ensure } from '../../core/helpers/values';
import type { RspackCompiler } from './types';
import { builtModules, ModuleIndex } from './module-index';
import { Twins } from './twins';
import { WrittenCargo } from './written-cargo';

export function trackModules(compiler: RspackCompiler, hasPersistentCache: boolean): ModuleTracker {
  const index = new ModuleIndex();
  const written = new WrittenCargo();
  const twins = new Twins();
  let hasBuilt = false;
  // While true, the modules with cargo are just those that loaders have written to.
  let isAllWritten = !hasPersistentCache;
  compiler.hooks.thisCompilation.tap('ploadin', () => {
    isAllWritten &&= !hasBuilt;
    hasBuilt = true;
    index.beginBuild();
    twins.beginBuild((identifier) => index.has(identifier));
    written.beginBuild(compiler);
  });

  // rspack cannot be asked to rebuild a module, only told that a path has changed. So modules
  // depend on one path per stamp, which never exists and lies where watchers do not look.
  const paths = new Map<string, string>();
  const pathOf = (stamp: string): string =>
    ensure(paths, stamp, () => join(compiler.context, 'node_modules/.ploadin', digest(stamp)));

  return {
    survey(compilation) {
      if (!written.isFirstBuild) for (const it of builtModules(compilation)) written.dropOld(it);
      if (compilation.compiler.isChild()) return new ModuleIndex().read(compilation);
      return isAllWritten ? index.readOnly(written.modules()) : index.read(compilation);
    },
    find: (_compilation, identifier) => index.stamped.get(identifier)!,
    cargoOfExecuted({ moduleObject }) {
      isAllWritten = false;
      const identifier = moduleObject?.id ?? '';
      const cargo = written.get(identifier);
      if (cargo) twins.noteExecuted(identifier);
      return cargo;
    },
    rebuild: (compilation: HostCompilation, module) =>
      new Promise((resolve) => {
        // What it imports now may leave the build.
        isAllWritten &&= [...compilation.moduleGraph.getOutgoingConnections(module)].length === 0;
        written.drop(module);
        twins.forget(module);
        compilation.rebuildModule(module, () => resolve());
      }),
    entered(context) {
      if (!written.isFirstBuild) written.dropOld(context._module);
      twins.enter(context);
    },
    stored(context, cargo) {
      isAllWritten &&= context._compiler === compiler;
      written.set(context, cargo);
      twins.protect(context._module);
      for (const [stamp] of cargo.stamps) context.addMissingDependency(pathOf(stamp));
    },
    expire(stamps) {
      if (!hasBuilt) return;
      compiler.modifiedFiles = new Set([...(compiler.modifiedFiles ?? []), ...stamps.map(pathOf)]);
    },
  };
}
