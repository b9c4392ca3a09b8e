import type { NativeContext } from './native';

/** A dependency on a file that is not there would have the module built at every start. */
export function dependOnNoOwnFile(context: NativeContext, file: string): void {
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
