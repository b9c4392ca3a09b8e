import { splitRequest } from '../../core/bundler/request';
import type { HostContext } from '../../core/bundler/host';
import { inBothForms } from '../../core/bundler/import-module';
import { unavailable, type ContextMembers } from '../../core/loader/context';
import { toStored } from '../../core/records/format';
import { isEmpty } from '../../core/records/module-data';
import type { MarkerWriter } from './marker-writer';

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
const importModule = (context: HostContext): unknown =>
  inBothForms((request, options, callback) => {
    context.importModule(request, options, (error, exports) => {
      const { path } = splitRequest(request);
      if (error || exports !== undefined || /^\w{2,}:/.test(path)) return callback(error, exports);
      context.resolve(context.context, path, (unresolved) => callback(unresolved));
    });
  });

/** Shows in `buildInfo` what is stored so far, as on webpack. rspack keeps no field that is hidden. */
const showingData =
  (writer: Pick<MarkerWriter, 'storedSoFar'>): Member =>
  (context) => {
    const data = writer.storedSoFar(context);
    const value = isEmpty(data) ? undefined : toStored(data);
    Object.defineProperty(context._module.buildInfo, 'ploadin', { value, configurable: true });
    return context._module;
  };

export function contextMembers(
  writer: Pick<MarkerWriter, 'storedSoFar'>,
  quirks: { cacheLosesDiagnostics: boolean },
): ContextMembers {
  return {
    _module: showingData(writer),
    importModule,
    loadModule: unavailable('context.loadModule() exists only on webpack. Use importModule().'),
    ...(quirks.cacheLosesDiagnostics && {
      emitError: uncached('emitError'),
      emitWarning: uncached('emitWarning'),
    }),
  };
}
