/** Lets any loader treat a virtual module as the file that it seems to be. */
import type { HostContext } from '../bundler/host';
import type { Catalog } from './catalog';

type Resolved = (error: Error | null, path?: string | false) => void;
type Resolve = (folder: string, request: string, callback?: Resolved) => unknown;

/** A dependency on a file that is not there would have the module built at every start. */
export function dependOnNoOwnFile(context: HostContext, file: string): void {
  const files = context.getDependencies?.() ?? [];
  if (files.includes(file)) {
    const [folders, missing] = [context.getContextDependencies(), context.getMissingDependencies()];
    context.clearDependencies();
    for (const path of files) if (path !== file) context.addDependency(path);
    for (const path of folders) context.addContextDependency(path);
    for (const path of missing) context.addMissingDependency(path);
  }
  // Accessors, because a bundler may assign these after the hook that brings us here.
  for (const method of ['addDependency', 'dependency']) {
    let add = Reflect.get(context, method) as (path: string) => void;
    Object.defineProperty(context, method, {
      configurable: true,
      get: () => (path: string) => void (path === file || add(path)),
      set: (native: typeof add) => (add = native),
    });
  }
}

/** A loader resolves what a stylesheet imports by itself, where no hook of the bundler sees it. */
export function resolveVirtualModules(context: HostContext, catalog: Catalog): void {
  const knowing =
    (resolve: Resolve): Resolve =>
    (folder, request, callback) => {
      const located = catalog.locate(request, folder);
      if (!located) return resolve(folder, request, callback);
      const resource = located.source.file + located.suffix;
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
