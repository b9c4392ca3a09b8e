import { countRustPlugins } from '../../adapters/rspack/rust-plugins';
import type { Bundler } from '../../core/bundler/types';
import type { NativeCompiler } from '../../core/bundler/native';
import { nameOf } from '../../core/helpers/errors';
import { provideMeter, type Meter } from '../../core/setup/meter';
import { currentOwner, runAs, watchTaps } from '../taps/ownership';
import type { Owner, TapFunction, TapKind } from '../taps/ownership';
import { applyPlugin, isPlugin, pluginName } from '../taps/stand-in';
import { isNativePlugin } from './bundlers';
import type { Account } from './ledger';
import { watchOfferedHooks } from './offered-hooks';
import { NAME } from './options';
import { PluginName } from './plugin-name';
import type { Books } from './report';
import { Span } from './span';
import { takeOver } from './take-over';

const REASONS = {
  native: 'it is a native plugin',
  partlyNative: 'a part of it is native; only its JavaScript is measured',
  earlier: 'it is applied before the wrapped configuration, as those of an "extends" base are',
  resolver: "it is a resolver's plugin, whose time cannot be told from the resolver's",
};

/** Times the plugins of one compiler. */
export class PluginTimer {
  readonly #meters = new WeakMap<Owner, Meter>();
  readonly #native = new Map<PluginName, string>();
  #leader: unknown;
  #isSetUp = false;

  constructor(
    private readonly compiler: NativeCompiler,
    private readonly bundler: Bundler,
    private readonly excluded: readonly string[],
    private readonly books: () => Books,
  ) {}

  /** Applies the plugins that follow `leader`, and later the minimizers. */
  start(leader: unknown): void {
    const { compiler } = this;
    const { hooks, options } = compiler;
    this.#leader = leader;
    // The default minimizers are filled in by then, and not applied yet.
    hooks.afterEnvironment.tap({ name: NAME, stage: Infinity }, () => this.#leadMinimizers());
    hooks.compile.tap(NAME, () => void (this.#isSetUp = true));
    watchTaps(compiler, NAME);
    watchOfferedHooks(compiler);
    provideMeter(compiler, () => this.#meterOfCurrentPlugin());
    takeOver(
      options.plugins,
      leader,
      (plugins) => Object.assign(options, { plugins }),
      (plugin, index) => this.#apply(plugin, `plugins[${index}]`),
    );
  }

  /** The plugins that are not measured, or not wholly, each with the reason. */
  unmeasured(): [name: string, reason: string][] {
    const { plugins, resolve, resolveLoader } = this.compiler.options;
    const listed = (list: unknown[] = [], field: string, reason: string): [string, string][] =>
      list.flatMap((it, index) =>
        isPlugin(it) ? [[pluginName(it) ?? `${field}[${index}]`, reason]] : [],
      );
    const all = [
      ...[...this.#native].map(([name, reason]): [string, string] => [name.value, reason]),
      ...listed(
        plugins.slice(0, Math.max(0, plugins.indexOf(this.#leader))),
        'earlier plugins',
        REASONS.earlier,
      ),
      ...listed(resolve?.plugins, 'resolve.plugins', REASONS.resolver),
      ...listed(resolveLoader?.plugins, 'resolveLoader.plugins', REASONS.resolver),
    ];
    return all.filter(([name]) => !this.excluded.includes(name));
  }

  #leadMinimizers(): void {
    const { optimization } = this.compiler.options;
    const { minimize, minimizer } = optimization;
    if (!minimize || !minimizer) return;
    const leader = (): void =>
      takeOver(
        led,
        leader,
        (list) => (optimization.minimizer = list.slice(1)),
        (plugin, index) => this.#apply(plugin, `optimization.minimizer[${index}]`),
      );
    const led: unknown[] = (optimization.minimizer = [leader, ...minimizer]);
  }

  #apply(plugin: unknown, place: string): void {
    if (!isPlugin(plugin)) return;
    const name = new PluginName(plugin, place);
    const apply = (): void => applyPlugin(plugin, this.compiler);
    if ([name.value, nameOf(plugin)].some((it) => this.excluded.includes(it))) return apply();

    const time = (label: string, kind: TapKind, callback: TapFunction): TapFunction =>
      timed(kind, this.#noticingNatives(name, callback), () => this.#account(name, label));
    const owner: Owner = {
      outer: undefined,
      decorate: (tap, callback) => {
        name.noteTap(tap.name);
        if (this.#native.has(name)) this.#native.set(name, REASONS.partlyNative);
        return time(tap.hooks[0]!, tap.kind, callback);
      },
    };
    this.#meters.set(owner, ((label, it) => time(label, 'promise', it as never)) as Meter);
    if (isNativePlugin(this.bundler, plugin)) {
      this.#native.set(name, REASONS.native);
      return runAs(owner, apply);
    }

    // Its name is known only afterwards.
    const stretches: [number, number][] = [];
    const account = {
      calls: 0,
      book: (start: number, end: number) => void stretches.push([start, end]),
    };
    runAs(
      owner,
      timed('sync', this.#noticingNatives(name, apply), () => account),
    );
    name.noteApplied();
    const named = this.#account(name, 'apply');
    named.calls++;
    for (const [start, end] of stretches) named.book(start, end);
  }

  #account({ value }: PluginName, label: string): Account {
    if (this.excluded.includes(value)) return { calls: 0, book() {} };
    return this.books().ledger('plugin', value).account(label);
  }

  /** A plugin may apply native ones in `apply`, or in any hook before the first build. */
  #noticingNatives(name: PluginName, callback: TapFunction): TapFunction {
    return (...args) => {
      if (this.#isSetUp) return callback(...args);
      const before = countRustPlugins(this.compiler, this.bundler);
      const result = callback(...args);
      if (countRustPlugins(this.compiler, this.bundler) > before)
        this.#native.set(name, REASONS.partlyNative);
      return result;
    };
  }

  #meterOfCurrentPlugin(): Meter {
    let owner = currentOwner();
    while (owner?.outer) owner = owner.outer;
    return (owner && this.#meters.get(owner)) ?? ((_label, callback) => callback);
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
