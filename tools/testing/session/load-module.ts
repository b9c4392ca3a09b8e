import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { lazy } from '../../../core/helpers/lazy';

const jiti = lazy<typeof import('jiti')>('jiti');

/** What Node says of TypeScript, and of a file in the other module format than its package. */
const UNREADABLE = /^ERR_(UNKNOWN_FILE_EXTENSION|UNSUPPORTED_\w*TYPE|MODULE_NOT_FOUND)/;
const OTHER_FORMAT = /outside a module|Unexpected token 'export'|not defined in ES module scope/;

/** The default export, or `module.exports`, of a file in CommonJS, ESM or TypeScript. */
export async function loadDefault(path: string): Promise<unknown> {
  let loaded = await load(path);
  // Twice for ESM that was compiled to CommonJS.
  while (typeof loaded === 'object' && loaded !== null && 'default' in loaded) {
    if (loaded.default === loaded) break;
    loaded = loaded.default;
  }
  return loaded;
}

async function load(path: string): Promise<unknown> {
  const isTypeScript = /\.[cm]?ts$/.test(path);
  try {
    if (path.endsWith('.cjs')) return createRequire(path)(path);
    if (!isTypeScript) return await import(pathToFileURL(path).href);
  } catch (error) {
    const { code = '', message = '' } = Object(error) as NodeJS.ErrnoException;
    if (!UNREADABLE.test(code) && !OTHER_FORMAT.test(message)) throw error;
  }
  const options = { fsCache: join(tmpdir(), 'jiti'), tsconfigPaths: true };
  return jiti().createJiti(path, options).import(path);
}
