import type { Awaitable, Build } from '../../../adapters/entries/index';
import { andThen } from '../awaitable';
import { hookFailure, plainError } from '../errors';
import { Ids } from '../modules/ids';
import { ModuleOptions } from '../modules/module-options';
import { EmittedFiles } from '../output/emitted-files';
import { BuildScope } from './build-scope';
import { createContext, metaOf, type Call, type Resolve, type Services } from './context';
import type { Hook } from './hook';
import { LogHooks } from './log-hooks';
import type { HookName, Tap, WrappedPlugin } from './wrapped-plugin';

/** What one build has come to. */
export interface CurrentBuild {
  /** The paths that have caused it. */
  readonly changed: ReadonlySet<string>;
  hasFailedToStart?: boolean;
  /** The first failure of a hook. */
  failure?: unknown;
}

/** What the wrapped plugins of one compiler share. It stands where Rollup would. */
export class PluginContainer implements Services {
  readonly plugins: WrappedPlugin[] = [];
  readonly scope = new BuildScope();
  readonly modules = new ModuleOptions();
  readonly logs: LogHooks;
  readonly files: EmittedFiles;
  readonly ids: Ids;
  /** A new object for each build. */
  current: CurrentBuild = { changed: new Set() };
  readonly #taps = new Map<string, Tap[]>();

  constructor(
    readonly build: Build,
    readonly resolve: Resolve,
  ) {
    const { context } = build.compiler;
    this.ids = new Ids(context);
    this.files = new EmittedFiles(context, (text) => this.scope.effects.warnings.push(text));
    this.logs = new LogHooks(
      () => this.tapsOf('onLog'),
      () => metaOf(build),
    );
  }

  add(wrapped: WrappedPlugin): void {
    const { cacheKey } = wrapped.plugin;
    const namesake = cacheKey
      ? this.plugins.find((it) => it.plugin.cacheKey === cacheKey)
      : undefined;
    if (namesake) wrapped.cache = namesake.cache;
    this.plugins.push(wrapped);
    for (const [name, hook] of Object.entries(wrapped.hooks) as [HookName, Hook][]) {
      const taps = [...this.tapsOf(name), { wrapped, hook }];
      this.#taps.set(
        name,
        taps.sort((a, b) => a.hook.rank - b.hook.rank),
      );
    }
  }

  /** In the order in which they run. */
  tapsOf(name: HookName): readonly Tap[] {
    return this.#taps.get(name) ?? [];
  }

  /** Calls a hook. `read` checks its result, and what either throws names the plugin and the hook. */
  call<Result = unknown>(
    tap: Tap,
    args: unknown[],
    call: Call = {},
    read = (result: unknown) => result as Result,
  ): Awaitable<Result> {
    const fail = (thrown: unknown): never => {
      const error = hookFailure(tap.wrapped.name, tap.hook.name, thrown);
      // A failed call leaves no module that could hold its watched files, so the build watches them.
      this.scope.effects.watched.push(...(call.effects?.watched ?? []));
      // A plugin may catch what `this.resolve` throws.
      if (!call.pending?.length) this.current.failure ??= error;
      throw error;
    };
    const finish = (result: unknown): Result => {
      try {
        return read(result);
      } catch (thrown) {
        return fail(thrown);
      }
    };
    if (call.effects && this.current.hasFailedToStart) throw notCalled(tap);
    let result: unknown;
    try {
      result = tap.hook.handler.apply(createContext(this, tap, call), args);
    } catch (thrown) {
      fail(thrown);
    }
    return andThen(result, finish, fail);
  }

  /** Calls all hooks of a name at the same time, except those that ask to run alone. */
  async callAll(name: HookName, ...args: unknown[]): Promise<unknown[]> {
    const results: Promise<unknown>[] = [];
    for (const tap of this.tapsOf(name)) {
      if (tap.hook.isSequential) await Promise.all(results);
      results.push((async () => this.call(tap, args))());
      if (tap.hook.isSequential) await results.at(-1);
    }
    return Promise.all(results);
  }
}

function notCalled({ wrapped, hook }: Tap): Error {
  return plainError(
    `The hook ${hook.name} of "${wrapped.name}" was not called, because the build failed to start. Mend the error above.`,
  );
}
