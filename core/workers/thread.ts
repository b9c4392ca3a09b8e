import { pathToFileURL } from 'node:url';
import { describe } from '../helpers/errors';

export interface Task {
  readonly file: string;
  readonly input: { code: string | Uint8Array; resource: string; options: object };
}

/** What each thread of the pool runs. */
export async function runTask({ file, input }: Task): Promise<unknown> {
  const { default: exported } = await import(pathToFileURL(file).href);
  // CommonJS that was compiled from ESM has its default export one level down.
  const transform: unknown = typeof exported === 'function' ? exported : exported?.default;
  if (typeof transform !== 'function') {
    throw new Error(`its default export is ${describe(exported)}. Export a function.`);
  }
  const code = typeof input.code === 'string' ? input.code : Buffer.from(input.code);
  return transform({ ...input, code });
}
