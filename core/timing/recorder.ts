import { isAbsolute, relative, sep } from 'node:path';
import { platform, type Adapter } from '../adapter';
import { beforeEachBuild, beforeLoaders } from '../bundler/hooks';
import type { HostCompilation, HostCompiler, HostContext, HostLoader } from '../bundler/host';
import { useItems } from '../bundler/use-items';
import { provideMeter, type Meter } from '../taps/meter';
import { currentOwner, runAs, watchTaps } from '../taps/ownership';
import type { Owner, TapFunction, TapKind } from '../taps/ownership';
import { isPlugin, pluginName, standIn, type AnyPlugin } from '../taps/stand-in';
import { LoaderNames } from './loader-names';
import { timeLoaders } from './loaders';
import { NAME, type Settings } from './options';
import { Books, type Measured } from './report';
import { Span, type Account } from './span';

const recorders = new WeakMap<HostCompiler, Recorder>();

/** The plugin to put in a list in place of this one. It puts the original back once it is applied. */
export function measured(plugin: unknown): unknown {
  if (!isPlugin(plugin)) return plugin;
  const substitute = standIn(plugin, (compiler, apply) => {
    for (const list of [compiler.options.plugins, compiler.options.optimization.minimizer ?? []]) {
      if (list.includes(substitute)) list[list.indexOf(substitute)] = plugin;
    }
    const recorder = recorders.get(compiler);
    if (recorder) recorder.applyPlugin(plugin, apply);
    else apply();
  });
  return substitute;
}

/** Measures the builds of one compiler. */
export class Recorder {
  readonly #adapter: Adapter;
  readonly #names: LoaderNames;
  readonly #unmeasured = new Map<string, string>();
  readonly #timers = new WeakMap<Owner, Meter>();
  #books = new Books();

  constructor(
    private readonly compiler: HostCompiler,
    private readonly settings: Settings,
    publish: (close: (title: string) => Measured) => void,
  ) {
    this.#adapter = platform.adapterFor(compiler, NAME);
    this.#names = new LoaderNames(compiler.context);
    recorders.set(compiler, this);
    const { hooks, options } = compiler;

    beforeEachBuild(compiler, { name: NAME, stage: -Infinity }, () => {
      this.#books = new Books();
    });
    hooks.compilation.tap(NAME, (compilation) => this.#watch(compilation));
    hooks.done.tap({ name: NAME, stage: Infinity }, ({ compilation }) => {
      if (settings.measuresLoaders) this.#noteOffThreadRules();
      try {
        publish((title) => this.#books.close(title, this.#unmeasured, settings.topResources));
      } catch (error) {
        // Throwing would end a watcher.
        compilation.errors.push(error as Error);
      }
    });
    if (!settings.measuresPlugins) return;
    // The default minimizers are filled in by then, and not applied yet.
    hooks.afterEnvironment.tap(NAME, () => {
      options.optimization.minimizer &&= options.optimization.minimizer.map(measured);
    });
    watchTaps(compiler, NAME);
    provideMeter(compiler, () => this.#meterOfCurrentPlugin());
  }

  applyPlugin(plugin: AnyPlugin, apply: () => void): void {
    let name = pluginName(plugin);
    if (name && this.settings.excludedPlugins.includes(name)) return apply();

    let hasTaps = false;
    const time = (label: string, kind: TapKind, callback: TapFunction): TapFunction =>
      timed(kind, callback, () => this.#books.ledger('plugin', name ?? 'anonymous').account(label));
    const owner: Owner = {
      outer: undefined,
      decorate: (tap, callback) => {
        name ??= tap.name;
        hasTaps = true;
        if (this.settings.excludedPlugins.includes(name)) return callback;
        return time(tap.hooks[0]!, tap.kind, callback);
      },
    };
    this.#timers.set(owner, ((label, it) => time(label, 'promise', it as never)) as Meter);

    const nativeBefore = this.#adapter.countNativePlugins();
    runAs(owner, apply);
    if (this.#adapter.countNativePlugins() === nativeBefore) return;
    const reason = hasTaps
      ? 'a part of it is native; only its JavaScript taps are measured'
      : 'it is a native plugin';
    this.#unmeasured.set(name ?? 'anonymous', reason);
  }

  #meterOfCurrentPlugin(): Meter {
    let owner = currentOwner();
    while (owner?.outer) owner = owner.outer;
    return (owner && this.#timers.get(owner)) ?? ((_label, callback) => callback);
  }

  #watch(compilation: HostCompilation): void {
    // What a child compiler does is counted for the loaders and taps that run in it.
    compilation.hooks.childCompiler.tap(NAME, (child) => {
      const starter = Span.current;
      runAs(undefined, () => {
        child.hooks.thisCompilation.tap(NAME, ({ hooks }) => {
          if (starter) hooks.afterSeal.tap({ name: NAME, stage: Infinity }, starter.pause());
        });
      });
    });
    if (!this.settings.measuresLoaders) return;
    beforeLoaders(
      compilation,
      this.#adapter.classes,
      { name: NAME, stage: Infinity },
      (context) => {
        timeLoaders(context, (entry) => this.#accountOf(context, entry));
      },
    );
  }

  #accountOf(context: HostContext, loader: HostLoader): (() => Account) | undefined {
    const name = this.#nameOf(loader);
    if (!name) return undefined;
    const position = context.loaders.indexOf(loader);
    const { path, parallel } = loader as HostLoader & { parallel?: unknown };
    const reason =
      context.loaders
        .slice(0, position)
        .map((earlier) => this.#adapter.known.whyLaterLoadersLeave(this.#names.packageOf(earlier)))
        .find(Boolean) ?? this.#adapter.whyOffThread({ loader: path, parallel }, {});
    if (reason) return void this.#unmeasured.set(name, reason);

    return () => {
      const { resourcePath: path, resourceQuery } = context;
      const shown = isAbsolute(path ?? '') ? relative(this.compiler.context, path) : (path ?? '');
      const resource = shown.replaceAll(sep, '/') + (resourceQuery ?? '');
      return this.#books.ledger('loader', name).account(resource);
    };
  }

  /** A module whose loaders are all native never shows itself to JavaScript. */
  #noteOffThreadRules(): void {
    for (const { item, rule } of useItems(this.compiler.options.module.rules)) {
      const reason = this.#adapter.whyOffThread(item, rule);
      const name = reason && this.#nameOf({ path: String(item.loader), options: item.options });
      if (name) this.#unmeasured.set(name, reason);
    }
  }

  /** `undefined` for a loader that is excluded. */
  #nameOf(loader: HostLoader): string | undefined {
    const className = this.#names.classOf(loader);
    const name = className ?? this.#names.packageOf(loader);
    if (this.settings.excludedLoaders.includes(name)) return undefined;
    return this.settings.groupsByPath && !className ? loader.path : name;
  }
}

function timed(kind: TapKind, callback: TapFunction, account: () => Account): TapFunction {
  return (...args) => {
    const span = new Span(account(), 'tap');
    if (kind === 'callback') args.push(span.ending(args.pop() as TapFunction));
    const result = span.run(() => callback(...args));
    if (kind === 'promise') span.endWith(result);
    if (kind === 'sync') span.end();
    return result;
  };
}
