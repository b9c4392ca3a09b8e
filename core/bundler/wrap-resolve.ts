import type { NativeContext } from './native';

export type Resolved = (error: Error | null, ...found: unknown[]) => void;
/** Gives a promise if there is no callback. */
export type Resolve = (folder: string, request: string, callback?: Resolved) => unknown;

/** A loader resolves what a stylesheet imports by itself, where no hook of the bundler sees it. */
export function wrapResolve(context: NativeContext, wrap: (native: Resolve) => Resolve): void {
  const { resolve, getResolve } = context as unknown as {
    resolve: Resolve;
    getResolve(options?: object): Resolve;
  };
  Object.assign(context, {
    resolve: wrap(resolve),
    getResolve: (options?: object) => wrap(getResolve(options)),
  });
}
