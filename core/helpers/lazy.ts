import { createRequire } from 'node:module';

/** Loads a dependency on first use, which keeps `require('ploadin')` quick. */
export function lazy<Exports>(name: string): () => Exports {
  let exports: Exports | undefined;
  return () => (exports ??= createRequire(import.meta.url)(name) as Exports);
}
