import { FIRST } from '../bundler/hooks';
import type { Execution, HostCompilation, HostContext } from '../bundler/host';
import { inBothForms } from '../bundler/import-module';
import type { KnownPackages } from '../bundler/known-packages';
import { ensure } from '../helpers/values';
import { cargoOf, type Cargo } from './module-data';
import type { ModuleTracker } from './tracker';

interface Options {
  readonly tracker: ModuleTracker;
  readonly known: KnownPackages;
  /** Stores cargo with the module that a loader is building. */
  carry(context: HostContext, cargoes: Cargo[]): void;
}

/**
 * A cached module does not repeat its `importModule` and `loadModule` calls, so it takes over the
 * cargo of the modules that they build. Returns what to do with each loader context.
 */
export function followImports(
  compilation: HostCompilation,
  { tracker, carry, known }: Options,
): (context: HostContext) => void {
  // The modules of one call share one require function.
  const runs = new Map<unknown, Execution[]>();
  compilation.hooks.executeModule.tap({ name: 'ploadin', stage: FIRST }, (execution, scope) => {
    const require = Object.values(scope).find((value) => typeof value === 'function');
    ensure(runs, require, () => []).push(execution);
  });

  /** The module that was asked for. Only the bundler's runtime is run before it. */
  const mainOf = (run: readonly Execution[]): Execution['moduleObject'] =>
    run.find(({ moduleObject }) => moduleObject?.id && !known.isRuntime(moduleObject.id))
      ?.moduleObject;

  /** No hook says which call a run belongs to, but the call gets the run's exports. */
  const claim = (context: HostContext, exports: unknown): Cargo[] => {
    const candidates = [...runs].filter(([, run]) => {
      const main = mainOf(run);
      return main && Object.is(main.exports, exports);
    });
    // Two runs can export the same string; the call has just added its module as a dependency.
    const newestFirst = candidates.length > 1 ? context.getDependencies().reverse() : [];
    const preferred = newestFirst
      .map((file) => candidates.find(([, run]) => mainOf(run)!.id!.includes(file)))
      .find(Boolean);
    const [key, run] = preferred ?? candidates[0] ?? [];
    runs.delete(key);
    return (run ?? []).flatMap((execution) => tracker.cargoOfExecuted(execution) ?? []);
  };

  return (context) => {
    const { importModule, loadModule } = context;
    context.importModule = inBothForms((request, options, callback) => {
      importModule(request, options, (error, exports) => {
        if (!error) carry(context, claim(context, exports));
        callback(error, exports);
      });
    });
    if (!loadModule) return;
    context.loadModule = (request, callback) =>
      loadModule(request, (error, code, map, module) => {
        const cargo = module && cargoOf(module);
        if (cargo) carry(context, [cargo]);
        callback(error, code, map, module);
      });
  };
}
