import { FIRST } from '../../core/bundler/hooks';
import type { NativeCompilation, NativeContext, NativeModule } from '../../core/bundler/native';
import { inBothForms } from '../../core/bundler/import-module';
import { reachedFrom } from './graph';

interface Execution {
  readonly module?: NativeModule;
  readonly moduleObject?: { readonly exports: unknown };
}

/**
 * Tells `onBuilt` of the modules that a loader's `importModule` and `loadModule` calls build.
 * Returns what to do with each loader context.
 */
export function followImports(
  compilation: NativeCompilation,
  onBuilt: (context: NativeContext, modules: Iterable<NativeModule>) => void,
): (context: NativeContext) => void {
  // The modules of one call share one require function. Only the runtime runs before the one that
  // was asked for.
  const runs = new WeakSet<object>();
  const unclaimed = new Set<Execution>();
  const { executeModule } = compilation.hooks as unknown as {
    executeModule: { tap(options: object, callback: (it: Execution, scope: object) => void): void };
  };
  executeModule.tap({ name: 'ploadin', stage: FIRST }, (execution, scope) => {
    const require: object = Object.values(scope).find((value) => typeof value === 'function');
    if (execution.module?.type === 'runtime' || runs.has(require)) return;
    runs.add(require);
    unclaimed.add(execution);
  });

  /** No hook says which call a run belongs to, but the call gets the run's exports. */
  const claim = (context: NativeContext, exports: unknown): NativeModule[] => {
    const candidates = [...unclaimed].filter((it) => Object.is(it.moduleObject?.exports, exports));
    // Two runs can export the same string; the call has just added its module as a dependency.
    const newestFirst = candidates.length > 1 ? context.getDependencies().reverse() : [];
    const preferred = newestFirst
      .map((file) => candidates.find(({ module }) => module?.identifier().includes(file)))
      .find(Boolean);
    const run = preferred ?? candidates[0];
    unclaimed.delete(run!);
    return run?.module ? [run.module] : [];
  };

  return (context) => {
    const { importModule, loadModule } = context;
    context.importModule = inBothForms((request, options, callback) => {
      importModule(request, options, (error, exports) => {
        if (!error) onBuilt(context, reachedFrom(compilation, claim(context, exports)));
        callback(error, exports);
      });
    });
    context.loadModule = (request, callback) =>
      loadModule!(request, (error, code, map, module) => {
        if (module) onBuilt(context, [module]);
        callback(error, code, map, module);
      });
  };
}
