import type { HostContext } from '../bundler/host';
import type { Catalog } from './catalog';

type Resolved = (error: Error | null, path?: string | false) => void;
type Resolve = (folder: string, request: string, callback?: Resolved) => unknown;

/** A loader resolves what a stylesheet imports by itself, where no hook of the bundler sees it. */
export function resolveVirtualModules(context: HostContext, catalog: Catalog): void {
  const knowing =
    (resolve: Resolve): Resolve =>
    (folder, request, callback) => {
      const located = catalog.locate(request, folder, context.resourcePath);
      if (!located) return resolve(folder, request, callback);
      const resource = catalog.handOut(located.module) + located.suffix;
      return callback ? callback(null, resource) : Promise.resolve(resource);
    };
  const { resolve, getResolve } = context as unknown as {
    resolve: Resolve;
    getResolve(options?: object): Resolve;
  };
  Object.assign(context, {
    resolve: knowing(resolve),
    getResolve: (options?: object) => knowing(getResolve(options)),
  });
}
