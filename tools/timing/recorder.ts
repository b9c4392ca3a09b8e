import { isAbsolute, relative, sep } from 'node:path';
import { platform, type Adapter } from '../../core/compiler/adapter';
import { beforeEachBuild, beforeLoaders } from '../../core/bundler/hooks';
import type {
  NativeCompilation,
  NativeCompiler,
  NativeContext,
  NativeLoader,
} from '../../core/bundler/native';
import { useItems } from '../../core/bundler/use-items';
import { whyLaterLoadersLeave, whyOffThread } from './bundlers';
import type { Account } from './ledger';
import { LoaderNames } from './loader-names';
import { timeLoaders } from './loaders';
import { NAME, type Settings } from './options';
import { PluginTimer } from './plugins';
import { Books, type Measured } from './report';
import { leaveOutWaits } from './waits';

/** Measures the builds of one compiler. */
export class Recorder {
  readonly #adapter: Adapter;
  readonly #names: LoaderNames;
  readonly #plugins: PluginTimer | undefined;
  /** By the loader's row. */
  readonly #offThread = new Map<string, string>();
  /** The first also has what plugins do before any build. */
  #books = new Books();

  constructor(
    private readonly compiler: NativeCompiler,
    private readonly settings: Settings,
  ) {
    this.#adapter = platform.adapterFor(compiler, NAME);
    this.#names = new LoaderNames(compiler.context);
    if (!settings.measuresPlugins) return;
    this.#plugins = new PluginTimer(
      compiler,
      this.#adapter.bundler,
      settings.excludedPlugins,
      () => this.#books,
    );
  }

  /** Measures all that comes after `leader` in the compiler's plugins. */
  start(leader: unknown, publish: (close: (title: string) => Measured) => void): void {
    const { compiler } = this;
    let builds = 0;
    beforeEachBuild(compiler, { name: NAME, stage: -Infinity }, () => {
      if (builds++ > 0) this.#books = new Books();
      this.#books.start = performance.now();
    });
    compiler.hooks.compilation.tap(NAME, (compilation) => this.#watch(compilation));
    compiler.hooks.done.tap({ name: NAME, stage: Infinity }, ({ compilation }) => {
      try {
        publish((title) => this.#close(title));
      } catch (error) {
        // Throwing would end a watcher.
        compilation.errors.push(error as Error);
      }
    });
    this.#plugins?.start(leader);
  }

  #close(title: string): Measured {
    if (this.settings.measuresLoaders) this.#noteOffThreadRules();
    const shown = (row: string): string => this.#names.shortest(row);
    const loaders = [...this.#offThread].map(([row, reason]) => [shown(row), reason] as const);
    const unmeasured = new Map([...(this.#plugins?.unmeasured() ?? []), ...loaders]);
    return this.#books.close(title, unmeasured, this.settings.topResources, shown);
  }

  #watch(compilation: NativeCompilation): void {
    leaveOutWaits(compilation);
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

  #accountOf(context: NativeContext, loader: NativeLoader): (() => Account) | undefined {
    const name = this.#nameOf(loader);
    if (!name) return undefined;
    const position = context.loaders.indexOf(loader);
    const { path, parallel } = loader as NativeLoader & { parallel?: unknown };
    const reason =
      context.loaders
        .slice(0, position)
        .map((earlier) => whyLaterLoadersLeave(this.#names.packageOf(earlier)))
        .find(Boolean) ?? whyOffThread(this.#adapter.bundler, { loader: path, parallel }, {});
    if (reason) return void this.#offThread.set(name, reason);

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
      const reason = whyOffThread(this.#adapter.bundler, item, rule);
      const name = reason && this.#nameOf({ path: String(item.loader), options: item.options });
      if (name) this.#offThread.set(name, reason);
    }
  }

  /** Its row, or `undefined` for a loader that is excluded. */
  #nameOf(loader: NativeLoader): string | undefined {
    const { excludedLoaders, groupsByPath } = this.settings;
    const owner = this.#names.ownerOf(loader);
    const row = owner ?? this.#names.rowOf(loader);
    if ([row, this.#names.packageOf(loader)].some((it) => excludedLoaders.includes(it)))
      return undefined;
    return groupsByPath && !owner ? loader.path : row;
  }
}
