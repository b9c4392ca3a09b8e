/** Calls the hooks that belong to no module, in Rollup's order. */
import type { Assets, Build, Compilation, Hook } from '../../adapters/entries/index';
import { COMPAT, forHooks, hookFailure, unsupported } from './errors';
import type { Imports } from './imports/imports';
import { inputOf, normalizedInputOptions, unchangedFrom } from './output/options';
import { OutputPhase } from './output/output-phase';
import { takeStaged } from './output/staged-files';
import type { PluginContainer } from './plugins/container';
import type { Fields } from './plugins/hook';
import { readLog, textOf, type Level } from './plugins/logs';

type Start = Parameters<Parameters<Build['onStart']>[0]>[0];

interface NativeHooks {
  readonly finishModules: Hook<[]>;
  readonly processAssets: { tapPromise(options: object, callback: () => Promise<void>): void };
}

/** After all other plugins. One may have started a child compiler whose modules emit files. */
const LAST_STAGE = 100_000;
/** If a build has none of these, its errors need not be read. */
const AFTER_MODULES = [
  'buildEnd',
  'outputOptions',
  'renderStart',
  'renderChunk',
  'augmentChunkHash',
  'banner',
  'intro',
  'outro',
  'footer',
  'generateBundle',
  'writeBundle',
  'closeBundle',
] as const;

export class Lifecycle {
  #isWatching = false;
  #inputOptions: Fields = {};
  #output: OutputPhase | undefined;
  /** What `closeBundle` gets. */
  #errors: unknown[] = [];

  constructor(
    private readonly container: PluginContainer,
    private readonly imports: Imports,
  ) {}

  setup({ compiler, onStart, onAssets, onEnd, onClose }: Build): void {
    const { container } = this;
    compiler.hooks.thisCompilation.tap(COMPAT, (compilation) => this.#follow(compilation));
    onStart((start) => this.#start(start));
    onAssets((assets) => this.#endModules(assets));
    onAssets((assets) => this.#output?.afterMinifying(assets), { stage: 'optimize' });
    onAssets((assets) => this.#output?.generate(assets), { stage: 'final' });
    onEnd(({ stats }) => this.#end(stats.compilation, () => stats.hasErrors()));
    onClose(() => this.#isWatching && container.callAll('closeWatcher'));
  }

  #follow(compilation: Compilation): void {
    const { scope, files } = this.container;
    const { hooks } = compilation as unknown as { hooks: NativeHooks };
    scope.compilation = compilation;
    hooks.processAssets.tapPromise({ name: COMPAT, stage: LAST_STAGE }, async () =>
      this.#output?.addLateFiles(),
    );
    if (this.container.tapsOf('resolveId').length === 0) return;
    hooks.finishModules.tap(COMPAT, () => {
      for (const effects of this.imports.effects.take(compilation)) {
        files.add(effects.files);
        scope.effects.warnings.push(...effects.warnings);
        scope.effects.watched.push(...effects.watched);
      }
    });
  }

  async #start({ changed, removed, isWatching }: Start): Promise<void> {
    const { container } = this;
    const { scope } = container;
    container.current = { changed: new Set([...changed, ...removed]) };
    container.files.beginBuild();
    this.imports.syntax.forget(container.current.changed);
    container.modules.forgetImportsOf(container.current.changed);
    this.#isWatching = isWatching;
    scope.paths.isNeeded = isWatching && container.tapsOf('watchChange').length > 0;
    scope.isStarting = true;
    for (const { watched } of container.plugins) watched.clear();
    try {
      this.#refuseUnsupportedHooks();
      for (const change of scope.paths.changesFor(changed, removed))
        await container.callAll('watchChange', ...change);
      await this.#askForOptions();
      await container.callAll('buildStart', this.#inputOptions);
    } catch (thrown) {
      Object.assign(container.current, { hasFailedToStart: true, failure: thrown });
      throw thrown;
    } finally {
      scope.isStarting = false;
    }
    await this.imports.askAboutEntries();
  }

  #refuseUnsupportedHooks(): void {
    for (const { name, unsupportedHooks } of this.container.plugins) {
      const [hook] = unsupportedHooks;
      const remedy = `If the output does not need it, wrap a copy of the plugin that has "${hook}: undefined".`;
      if (hook) throw hookFailure(name, hook, unsupported('It', remedy));
    }
  }

  async #askForOptions(): Promise<void> {
    const { container } = this;
    const { build, logs, plugins, scope } = container;
    const isRead = (['options', 'buildStart', 'renderStart'] as const).some(
      (it) => container.tapsOf(it).length > 0,
    );
    let options: Fields = {
      input: isRead && (await inputOf(build)),
      plugins: plugins.map(({ plugin }) => plugin),
    };
    logs.options = {};
    for (const tap of container.tapsOf('options'))
      options = await container.call(tap, [options], {}, unchangedFrom(options));
    logs.options = options;
    const onLog = (level: Level, log: unknown): void =>
      logs.pass(level, readLog(log), (its, it) =>
        its === 'warn' ? scope.effects.warnings.push(textOf(it)) : build.logger[its](textOf(it)),
      );
    this.#inputOptions = normalizedInputOptions(build, options, onLog);
  }

  /** After an error, Rollup calls only `buildEnd` and `closeBundle`. */
  async #endModules(assets: Assets): Promise<void> {
    const { container } = this;
    const { compilation } = assets;
    const output = (this.#output = new OutputPhase(container, this.imports.externals.relative));
    const isRead = AFTER_MODULES.some((it) => container.tapsOf(it).length > 0);
    const errors = isRead ? compilation.errors.slice(0, 1) : [];
    this.#errors = errors.map((it) => forHooks(container.current.failure ?? it));
    container.files.add(takeStaged(assets));
    try {
      await container.callAll('buildEnd', ...this.#errors);
    } catch (thrown) {
      this.#errors = [forHooks(thrown)];
      throw thrown;
    } finally {
      container.scope.handTo(compilation);
      await output.render(assets, this.#errors.length > 0 ? undefined : this.#inputOptions);
    }
  }

  async #end(compilation: Compilation, hasErrors: () => boolean): Promise<void> {
    const { container } = this;
    const output = this.#output;
    this.#output = undefined;
    container.files.endBuild();
    try {
      await output?.afterWriting(hasErrors);
    } finally {
      await container.callAll('closeBundle', ...this.#errors.splice(0)).finally(() => {
        container.scope.handTo(compilation);
        container.scope.compilation = undefined;
      });
    }
  }
}
