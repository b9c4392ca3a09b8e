/** What a hook gets as `this`. */
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import type { Build } from '../../../adapters/entries/index';
import { plainError, unsupported } from '../errors';
import { nameIn, readEmittedFile, referenceTo, type EmittedFile } from '../output/files';
import type { WrappedPlugin } from './wrapped-plugin';
import type { Fields } from './hook';

/** Where the effects of a hook go: to one module, or to the build. */
export interface Scope {
  /** The code that a position in a message refers to. */
  readonly code?: string;
  emit(file: EmittedFile): void;
  warn(warning: Error): void;
  watch(path: string, wrapped: WrappedPlugin): void;
  /** What unplugin's `getNativeBuildContext` gives, besides the compiler. */
  native(): object;
}

export type Resolve = (source: string, importer?: string, options?: Fields) => Promise<unknown>;

/** The first version that applies hook filters itself, which some plugins look for. */
const ROLLUP_VERSION = '4.40.0';
const LEFT_OUT = [
  ...['load', 'getModuleInfo', 'getModuleIds', 'getCombinedSourcemap', 'getWatchFiles'],
  'setAssetSource',
];

const require = createRequire(import.meta.url);

const SHARED = {
  parse(code: string, options?: Fields): unknown {
    const acorn = require('acorn') as typeof import('acorn');
    return acorn.parse(code, { ecmaVersion: 'latest', sourceType: 'module', ...options });
  },
  getFileName: nameIn,
};
for (const name of LEFT_OUT) Object.assign(SHARED, { [name]: failing(`this.${name}()`) });
for (const name of ['cache', 'fs'])
  Object.defineProperty(SHARED, name, { get: failing(`this.${name}`) });

function failing(what: string): () => never {
  return () => {
    throw unsupported(what);
  };
}

/** The methods are closures, since plugins take them off the object. */
export function createContext(
  build: Build,
  wrapped: WrappedPlugin,
  scope: Scope,
  resolveId: Resolve,
): object {
  const { bundler, compiler, logger } = build;
  const told = (log: unknown, position?: unknown): string =>
    `[${wrapped.name}] ${messageOf(log, position, scope.code)}`;
  return {
    __proto__: SHARED,
    meta: { rollupVersion: ROLLUP_VERSION, watchMode: compiler.watchMode },
    resolve: resolveId,
    addWatchFile(path: string): void {
      if (!path.includes('\0')) scope.watch(resolve(path), wrapped);
    },
    emitFile(given: unknown): string {
      const file = readEmittedFile(given);
      scope.emit(file);
      return referenceTo(file.name);
    },
    warn: (log: unknown, position?: unknown) => scope.warn(plainError(told(log, position))),
    info: (log: unknown) => logger.info(told(log)),
    debug: (log: unknown) => logger.debug(told(log)),
    error(log: unknown, position?: unknown): never {
      throw Object.assign(plainError(messageOf(log, position, scope.code)), { cause: log });
    },
    getNativeBuildContext: () => ({ framework: bundler.name, compiler, ...scope.native() }),
  };
}

/** A log is a text, an object with a message, or a function that gives either. */
function messageOf(given: unknown, position: unknown, code: string | undefined): string {
  const log: unknown = typeof given === 'function' ? given() : given;
  const { message = log, loc, pos, frame } = Object(log) as Fields;
  let place = position ?? loc ?? pos;
  if (typeof place === 'number' && code !== undefined) {
    const lines = code.slice(0, place).split('\n');
    place = { line: lines.length, column: lines.at(-1)!.length };
  }
  const { line, column = 0 } = Object(place) as { line?: number; column?: number };
  return `${String(message)}${line ? ` (${line}:${column})` : ''}${frame ? `\n${String(frame)}` : ''}`;
}
