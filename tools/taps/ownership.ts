/** Knows whose tap is whose. Timing and extend are both built on it. */
import { AsyncLocalStorage } from 'node:async_hooks';
import { platform } from '../../core/compiler/adapter';
import type { NativeCompilation, NativeCompiler } from '../../core/bundler/native';

export type TapKind = 'sync' | 'callback' | 'promise';
export type TapFunction = (...args: unknown[]) => unknown;

export interface Tap {
  /** Such as `emit` or `compilation.processAssets`. One hook can have several names. */
  readonly hooks: readonly string[];
  readonly name: string;
  readonly stage: number;
  readonly kind: TapKind;
  readonly compiler: NativeCompiler;
}

/** Stands for a plugin. Its taps are all that are made by its `apply` and by its callbacks. */
export interface Owner {
  /** The owner within which this one was applied. */
  readonly outer: Owner | undefined;
  /** Returns the callback to register in place of the plugin's. */
  decorate(tap: Tap, callback: TapFunction): TapFunction;
}

const METHODS = { tap: 'sync', tapAsync: 'callback', tapPromise: 'promise' } as const;
/** In these, a bundler's own plugins make their taps, also for a child that a plugin started. */
const SET_UP_HOOKS = ['compilation', 'normalModuleFactory', 'contextModuleFactory'];

const owners = new AsyncLocalStorage<Owner | undefined>();
const watched = new WeakSet<object>();

export function currentOwner(): Owner | undefined {
  return owners.getStore();
}

export function runAs<Result>(owner: Owner | undefined, work: () => Result): Result {
  return owners.run(owner, work);
}

/** Starts to notice the taps on a compiler's hooks and on those of all that it creates. */
export function watchTaps(compiler: NativeCompiler, plugin: string): void {
  if (watched.has(compiler)) return;
  watched.add(compiler);
  const { NormalModule } = platform.adapterFor(compiler, plugin).classes;
  const watchCompilation = (compilation: NativeCompilation): void => {
    if (watched.has(compilation)) return;
    watched.add(compilation);
    const { compiler } = compilation;
    watchHooks(compilation.hooks, 'compilation.', compiler);
    watchHooks(NormalModule.getCompilationHooks(compilation), 'NormalModule.', compiler);
    runAs(undefined, () =>
      compilation.hooks.childCompiler.tap('ploadin', (child) => watchTaps(child, plugin)),
    );
  };

  const first = { name: 'ploadin', stage: -Infinity };
  runAs(undefined, () => {
    compiler.hooks.thisCompilation.tap(first, watchCompilation);
    // A child has inherited its parent's taps on these.
    if (compiler.isChild()) return;
    for (const name of ['normalModuleFactory', 'contextModuleFactory'] as const) {
      compiler.hooks[name].tap(first, ({ hooks }: { hooks: object }) =>
        watchHooks(hooks, `${name}.`, compiler),
      );
    }
  });
  watchHooks(compiler.hooks, '', compiler);
}

export function watchHooks(hooks: object, prefix: string, compiler: NativeCompiler): void {
  const names = new Map<object, string[]>();
  for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(hooks))) {
    if (typeof value !== 'object' || value === null) continue;
    names.set(value, [...(names.get(value) ?? []), prefix + name].sort().reverse());
  }
  for (const [hook, aliases] of names) watchHook(hook, aliases, compiler);
}

/**
 * Shadows the hook's tap methods. An interceptor would mark the hook as used, and a native bundler
 * would then call into JavaScript for it.
 */
function watchHook(target: object, hooks: string[], compiler: NativeCompiler): void {
  // A frozen hook is a deprecated alias that passes its taps on to a real one.
  if (watched.has(target) || Object.isFrozen(target)) return;
  watched.add(target);
  const hook = target as Record<string, ((...args: unknown[]) => unknown) | undefined>;

  const hookFor = hook.for;
  if (hookFor) {
    hook.for = (key) => {
      const keyed = hookFor.call(hook, key) as object;
      watchHook(keyed, hooks, compiler);
      return keyed;
    };
    return;
  }

  for (const [method, kind] of Object.entries(METHODS)) {
    const tap = hook[method];
    if (!tap) continue;
    hook[method] = (options, callback) => {
      const given = typeof options === 'string' ? { name: options } : (options as object);
      const { name = '', stage = 0 } = (given ?? {}) as { name?: string; stage?: number };
      const owned = own({ hooks, name, stage, kind, compiler }, callback as TapFunction);
      return tap.call(hook, options, owned);
    };
  }
}

function own(tap: Tap, callback: TapFunction): TapFunction {
  const owner = currentOwner();
  if (typeof callback !== 'function') return callback;
  if (!owner && !SET_UP_HOOKS.includes(tap.hooks[0]!)) return callback;

  let decorated = callback;
  for (let it = owner; it; it = it.outer) decorated = it.decorate(tap, decorated);
  return (...args) => {
    if (tap.kind === 'callback') {
      // The bundler goes on from inside this callback, and must not do so as the plugin.
      const [caller, done] = [currentOwner(), args.pop() as TapFunction];
      args.push((...results: unknown[]) => runAs(caller, () => done(...results)));
    }
    return owners.run(owner, decorated, ...args);
  };
}
