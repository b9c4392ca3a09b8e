import type { NativeContext, ImportCallback } from './native';

/** Offers `importModule`'s callback and promise forms, given the callback form. */
export function inBothForms(
  importModule: (request: string, options: object, callback: ImportCallback) => void,
): NativeContext['importModule'] {
  return (request, options, callback) => {
    if (callback) return importModule(request, options ?? {}, callback);
    return new Promise((resolve, reject) => {
      importModule(request, options ?? {}, (error, exports) =>
        error ? reject(error) : resolve(exports),
      );
    });
  };
}
