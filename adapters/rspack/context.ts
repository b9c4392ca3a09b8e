import { splitRequest } from '../../core/bundler/request';
import type { NativeContext } from '../../core/bundler/native';
import { inBothForms } from '../../core/bundler/import-module';
import { unavailable, type ContextMembers } from '../../core/loader/context';

type Member = ContextMembers[string];

/** rspack 1.7 reports a cached module's errors and warnings only in the process that built it. */
const uncached =
  (method: 'emitError' | 'emitWarning'): Member =>
  (context) =>
  (error: Error) => {
    context.cacheable(false);
    context[method](error);
  };

/** rspack 1.7 and 2.3 answer a request that cannot be resolved with `undefined`. */
const importModule = (context: NativeContext): unknown =>
  inBothForms((request, options, callback) => {
    context.importModule(request, options, (error, exports) => {
      const { path } = splitRequest(request);
      if (error || exports !== undefined || /^\w{2,}:/.test(path)) return callback(error, exports);
      context.resolve(context.context, path, (unresolved) => callback(unresolved));
    });
  });

export function contextMembers(quirks: { cacheLosesDiagnostics: boolean }): ContextMembers {
  return {
    importModule,
    loadModule: unavailable('context.loadModule() exists only on webpack. Use importModule().'),
    ...(quirks.cacheLosesDiagnostics && {
      emitError: uncached('emitError'),
      emitWarning: uncached('emitWarning'),
    }),
  };
}
