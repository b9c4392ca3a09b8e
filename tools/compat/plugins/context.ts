/** What a hook gets as `this`. */
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import type { Build, LoaderContext, SourceMap } from '../../../adapters/entries/index';
import { plainError, unsupported } from '../errors';
import { combinedMap } from '../modules/maps';
import type { EmittedFiles } from '../output/emitted-files';
import type { BuildScope } from './build-scope';
import type { Effects } from './effects';
import type { Fields } from './hook';
import { fail, type LogHooks } from './log-hooks';
import { logOf, readLog, textOf, type Level } from './logs';
import type { Tap, WrappedPlugin } from './wrapped-plugin';

/** A plugin that is waiting for `this.resolve` with these arguments. */
export interface PendingResolve {
  readonly wrapped: WrappedPlugin;
  readonly source: string;
  readonly importer: string | undefined;
  readonly skipsSelf: boolean;
}

/** What one call of a hook is about. A hook of the whole build has none of these. */
export interface Call {
  readonly effects?: Effects;
  readonly pending?: readonly PendingResolve[];
  readonly loaderContext?: LoaderContext;
  /** The input of a `transform`. */
  readonly code?: string;
  readonly map?: SourceMap;
}

export type Resolve = (
  wrapped: WrappedPlugin,
  call: Call,
  ...args: [source: string, importer?: string, options?: Fields]
) => Promise<unknown>;

/** The parts that serve the members of `this`. */
export interface Services {
  readonly build: Build;
  readonly scope: BuildScope;
  readonly files: EmittedFiles;
  readonly logs: LogHooks;
  readonly resolve: Resolve;
}

/** The version that the tests compare with. */
const ROLLUP_VERSION = '4.71.1';
/** These need a graph of modules that the bundlers do not show while they build it. */
const UNSUPPORTED = ['load', 'getModuleInfo', 'getModuleIds', 'getWatchFiles'];

const require = createRequire(import.meta.url);

const SHARED = {
  parse,
  get fs(): unknown {
    return require('node:fs/promises');
  },
};
for (const name of UNSUPPORTED) {
  const failing = (): never => {
    throw unsupported(`this.${name}()`);
  };
  Object.assign(SHARED, { [name]: failing });
}

export function parse(code: string, { jsx, ...options }: Fields = {}): unknown {
  if (jsx) throw unsupported('The option "jsx" of this.parse()');
  const acorn = require('acorn') as typeof import('acorn');
  return acorn.parse(code, { ecmaVersion: 'latest', sourceType: 'module', ...options });
}

export function metaOf({ compiler }: Build): object {
  return { rollupVersion: ROLLUP_VERSION, watchMode: compiler.watchMode };
}

/** The methods are closures, since plugins take them off the object. */
export function createContext(services: Services, tap: Tap, call: Call): object {
  const { wrapped } = tap;
  const { build, files, scope } = services;
  const watch = (path: string): void => {
    if (path.includes('\0')) return;
    const effects = openEffects(call);
    if (effects) effects.watched.push(resolve(path));
    else scope.watch(resolve(path), wrapped);
  };
  return {
    __proto__: SHARED,
    meta: metaOf(build),
    cache: new PluginCache(tap, call),
    resolve: (source: string, importer?: string, options?: Fields) =>
      services.resolve(wrapped, call, source, importer, options),
    addWatchFile: watch,
    emitFile(given: unknown): string {
      const file = files.emit(given, wrapped.name, openEffects(call));
      if (file.originalFileName) watch(file.originalFileName);
      return file.reference;
    },
    setAssetSource(reference: string, source: unknown): void {
      if (tap.hook.name === 'transform' && openEffects(call))
        throw plainError(
          'this.setAssetSource() cannot be called in transform. Give emitFile() the source.',
        );
      files.setSource(reference, source);
      if (call.effects) call.effects.needsEachBuild = true;
    },
    getFileName: (reference: string) => files.nameOf(reference),
    getCombinedSourcemap: () => combinedMap(call.code!, call.effects!.place, call.map),
    warn: (log: unknown, position?: unknown) => tell(services, tap, call, 'warn', log, position),
    info: (log: unknown, position?: unknown) => tell(services, tap, call, 'info', log, position),
    debug: (log: unknown, position?: unknown) => tell(services, tap, call, 'debug', log, position),
    error: (log: unknown, position?: unknown) => fail(log, position, call.code),
    getNativeBuildContext: () => nativeContext(services, tap, call),
  };
}

function openEffects({ effects }: Call): Effects | undefined {
  return effects?.hasEnded ? undefined : effects;
}

function tell(
  { build, logs, scope }: Services,
  { wrapped, hook }: Tap,
  call: Call,
  level: Level,
  given: unknown,
  position: unknown,
): void {
  const effects = openEffects(call);
  const about = hook.name === 'transform' && { id: call.effects!.place, hook: hook.name };
  const log = readLog(given, position, call.code, call.effects?.place);
  // Another plugin decides whether this log shows, and this plugin's cache key does not cover that one.
  if (effects && !logs.isEmpty) effects.needsEachStart = true;
  logs.pass(level, { ...logOf(wrapped.name, level, log), ...about }, (its, passed) => {
    const text = `[${String(passed.plugin ?? wrapped.name)}] ${textOf(passed)}`;
    if (its === 'warn') (effects ?? scope.effects).warnings.push(text);
    else build.logger[its](text);
  });
}

/** As unplugin's `getNativeBuildContext` gives it. */
function nativeContext({ build, scope }: Services, { wrapped, hook }: Tap, call: Call): object {
  const { loaderContext, effects, map: inputSourceMap } = call;
  const native = { framework: build.bundler.name, compiler: build.compiler };
  const compilation: unknown = loaderContext
    ? Reflect.get(loaderContext, '_compilation')
    : scope.compilation;
  return {
    ...native,
    compilation,
    inputSourceMap,
    get loaderContext() {
      // In a watch build, such a hook is also called for cached modules, which have no loader context.
      if (effects && (hook.name === 'load' || wrapped.stateful)) effects.needsEachBuild = true;
      return loaderContext;
    },
  };
}

/** `this.cache`. As on Rollup, a `transform` that uses it runs in every build. */
class PluginCache {
  readonly #tap: Tap;
  readonly #call: Call;

  constructor(tap: Tap, call: Call) {
    this.#tap = tap;
    this.#call = call;
  }

  get get() {
    return (key: string): unknown => this.#entries.get(key);
  }

  get has() {
    return (key: string): boolean => this.#entries.has(key);
  }

  get set() {
    return (key: string, value: unknown): void => void this.#entries.set(key, value);
  }

  get delete() {
    return (key: string): boolean => this.#entries.delete(key);
  }

  get #entries(): Map<string, unknown> {
    if (this.#tap.hook.name === 'transform') this.#call.effects!.needsEachBuild = true;
    return this.#tap.wrapped.cache;
  }
}
