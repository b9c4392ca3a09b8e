import { setImmediate, setTimeout } from 'node:timers/promises';
import { inspect } from 'node:util';
import { beforeLoaders } from '../../../core/bundler/hooks';
import type { NativeClasses } from '../../../core/bundler/native';
import { problem } from '../../../core/helpers/errors';
import type { KitBundler } from '../bundlers/types';
import type { Observer } from '../observe/observer';
import { KIT } from '../options';
import type { Changes } from '../workspace/workspace';
import { AfterWork } from './after-work';
import type { Handler, KitCompiler, KitStats, Runner, Watching } from './compiler';
import { disturb } from './disturb';
import { EditWatcher } from './edit-watcher';
import { factsOf, failed, type Facts, type Outcome } from './outcome';
import { Output } from './output';
import type { Plan } from './plan';
import { listPlugins, refuseNonPlugins, type ListedPlugin } from './plugins';
import { emptyInputs, noteInputs, type BuildInputs } from './inputs';
import type { Loaded, LoadSetup, Setup } from './setup';

/** A real watcher has settled once nothing has stirred it for this long. */
const QUIET_MS = 100;
/** How long a real watcher gets to notice an edit: of a file that it watches, and of any other. */
const NOTICE_MS = { watched: 5000, unwatched: 300 };
const POLL_MS = 5;
/** Watchpack 2's, for `poll: true`. */
const DEFAULT_POLL_MS = 5007;
/** A watcher whose compiler begins more builds in a row than this never settles. */
const MOST_BUILDS = 25;
const NEVER_SETTLES =
  `The watcher never settles: it has begun ${MOST_BUILDS} builds in a row with no edit. Look for a ` +
  'plugin that calls invalidate(), or that writes a watched file, in every build.';

/** One compiler, here or in another process. */
export interface Builds {
  /** Makes the configuration, and lists its plugins. */
  load(plan: Plan): Promise<Loaded>;
  build(): Promise<Outcome>;
  /** Waits until files may be changed. */
  idle(): Promise<void>;
  /** The build that changes cause, if they cause one. */
  follow(changes: Changes): Promise<Outcome | undefined>;
  close(): Promise<void>;
}

/** Drives a compiler in this process. */
export class Builder implements Builds {
  readonly #watchers: EditWatcher[] = [];
  readonly #facts = new Map<KitCompiler, Facts>();
  /** The result of each compiler's last build, until its facts are read. */
  readonly #unread = new Map<KitCompiler, KitStats>();
  readonly #building = new Set<KitCompiler>();
  readonly #afterWork = new AfterWork();
  #plan!: Plan;
  #inputs: BuildInputs | undefined;
  #bundler!: KitBundler;
  #setup: Setup | undefined;
  #made: { runner: Runner; compilers: KitCompiler[]; output: Output } | undefined;
  #plugins: ListedPlugin[] = [];
  #watching: Watching | undefined;
  #closed: Promise<void> | undefined;
  /** Set from the moment that a build is due until it has ended. */
  #due: { ended: Promise<void>; end(): void } | undefined;
  #thrown: Error | null = null;
  #builds = 0;
  /** How many builds each compiler has begun since the watcher was last quiet. */
  readonly #starts = new Map<KitCompiler, number>();
  #buildsRead = 0;
  #hasBuiltModules = false;

  constructor(
    private readonly loadBundler: () => Promise<KitBundler>,
    private readonly loadSetup: LoadSetup,
    /** Only a compiler that has a process of its own has one. */
    private readonly observer?: Observer,
  ) {}

  async load(plan: Plan): Promise<Loaded> {
    this.#plan = plan;
    const inputs = (this.#inputs = plan.listsInputs ? emptyInputs() : undefined);
    const bundler = (this.#bundler = await this.loadBundler());
    Object.assign(process.env, plan.variables);
    if (inputs && plan.isObserved) {
      this.observer?.start(plan.folder, (access) =>
        inputs.accesses.push({ ...access, isInConfig: !this.#setup }),
      );
    }
    const { config, framework } = (this.#setup = await this.loadSetup(bundler, plan));
    const configs = [config].flat();
    if (inputs) inputs.hasDiskCache = configs.some(bundler.hasDiskCache);
    const listed = listPlugins(configs).listed.filter((it) => !framework?.isInternal(it.name));
    this.#plugins = [...(framework?.plugins ?? []), ...listed];
    const rules = plan.variables ? configs.map((it) => it.module) : [];
    return { plugins: this.#plugins, rules: inspect(rules, { depth: 10, maxArrayLength: null }) };
  }

  async build(): Promise<Outcome> {
    const { runner, compilers } = (this.#made ??= await this.#createCompiler());
    const handler: Handler = (error) => this.#onBuilt(error);
    const options = compilers.map((it) => it.options.watchOptions);
    this.#expectBuild();
    if (this.#plan.how === 'run') runner.run(handler);
    else if (this.#watching) this.#watching.invalidate();
    else this.#watching = runner.watch(runner.compilers ? options : options[0]!, handler);
    return this.#outcome();
  }

  async idle(): Promise<void> {
    // A plugin may have asked for a build by itself.
    for (let turn = 0; this.#due && turn < MOST_BUILDS; turn++) await this.#ended();
    // A bundler stops watching after a build that gave no result.
    if (this.#thrown)
      throw problem(
        KIT,
        'The last build threw an error, which has stopped the compiler. Call restart(files).',
      );
  }

  async follow(changes: Changes): Promise<Outcome | undefined> {
    this.#made!.output.disregard(changes.changed);
    const isWatched = this.#watchers.some((it) => it.watches(changes));
    const isStirred = (): boolean => Boolean(this.#due) || this.#builds > this.#buildsRead;
    if (this.#plan.how === 'project') {
      if (isWatched) this.#expectBuild();
      for (const watcher of this.#watchers) watcher.report(changes);
    } else {
      const waitMs = (isWatched ? NOTICE_MS.watched : NOTICE_MS.unwatched) + this.#pollMs();
      for (let ms = 0; ms < waitMs && !isStirred(); ms += POLL_MS) await setTimeout(POLL_MS);
    }
    return isStirred() ? this.#outcome() : undefined;
  }

  close(): Promise<void> {
    return (this.#closed ??= this.#close());
  }

  async #createCompiler(): Promise<{ runner: Runner; compilers: KitCompiler[]; output: Output }> {
    const [bundler, plan] = [this.#bundler, this.#plan];
    const { config: given, framework } = this.#setup!;
    [given].flat().forEach(refuseNonPlugins);
    const { configs } = listPlugins([given].flat(), plan);
    const attach = (compiler: KitCompiler): void => this.#attach(compiler, attach);
    const prepared = configs.map((config, index) => {
      const plugins = [attach, ...(config.plugins as unknown[])];
      let { cache } = plan;
      if (typeof cache === 'object' && configs.length > 1)
        cache = { folder: `${cache.folder}/${index}` };
      return bundler.withCache({ ...config, plugins, watch: false }, cache);
    });
    // An array can have settings of its own, such as `parallelism`.
    const whole = Array.isArray(given) ? Object.assign([], given, prepared) : prepared[0]!;
    const made = framework ? await framework.createCompiler(prepared) : bundler.exports(whole);
    const runner = made as Runner & KitCompiler;
    const compilers = runner.compilers ?? [runner];
    return { runner, compilers, output: new Output(compilers, plan.hidesOutputIn) };
  }

  /** Runs as the first plugin, and then leaves the list as its author wrote it. */
  #attach(compiler: KitCompiler, self: unknown): void {
    const { hooks, options } = compiler;
    hooks.afterEnvironment.tap({ name: KIT, stage: -Infinity }, () => {
      const index = options.plugins.indexOf(self);
      if (index >= 0) options.plugins.splice(index, 1);
    });
    if (this.#inputs) noteInputs(compiler, this.#inputs);
    if ('factory' in this.#plan.config) this.#bundler.shareProcess?.(compiler);
    if (typeof this.#plan.cache === 'object') this.#bundler.speedUpCache?.(compiler);
    disturb(compiler, this.#plan);
    if (this.#plan.how !== 'project') this.#afterWork.follow(compiler);
    hooks.done.tap({ name: KIT, stage: -Infinity }, (stats) => {
      this.#unread.set(compiler, stats as unknown as KitStats);
      this.#building.delete(compiler);
    });
    if (this.#plan.how === 'run') return this.#noteBuiltModules(compiler);
    if (this.#plan.how === 'watch') this.#bundler.steadyWatcher?.(compiler);
    this.#watchers.push(new EditWatcher(compiler, this.#plan.how === 'project'));
    hooks.invalid.tap({ name: KIT, stage: -Infinity }, () => this.#expectBuild());
    hooks.watchRun.tap({ name: KIT, stage: -Infinity }, () => {
      // A plugin that invalidates in `done` begins the next build before the last is reported.
      this.#readFacts(compiler);
      this.#building.add(compiler);
      this.#starts.set(compiler, (this.#starts.get(compiler) ?? 0) + 1);
      this.#expectBuild();
      // An array of compilers reports no build for as long as one of them has another to do.
      if (this.#isUnsettled) this.#due!.end();
    });
  }

  get #isUnsettled(): boolean {
    return this.#plan.how === 'watch' && Math.max(...this.#starts.values()) > MOST_BUILDS;
  }

  #noteBuiltModules(compiler: KitCompiler): void {
    const { webpack } = compiler as unknown as { webpack: NativeClasses };
    compiler.hooks.compilation.tap(KIT, (compilation) =>
      beforeLoaders(compilation, webpack, KIT, () => void (this.#hasBuiltModules = true)),
    );
  }

  #expectBuild(): void {
    if (this.#due) return;
    let end!: () => void;
    const ended = new Promise<void>((resolve) => (end = resolve));
    this.#due = { ended, end };
  }

  #onBuilt(error: Error | null): void {
    // The build stays due, so that it is reported like any other build that never ends.
    if (error && this.#bundler.isUnanswered?.(error)) return;
    this.#thrown = error ?? null;
    if (!error) for (const compiler of this.#made!.compilers) this.#readFacts(compiler);
    if (!error && this.#building.size > 0) return;
    this.#builds++;
    this.#due?.end();
    this.#due = undefined;
  }

  #readFacts(compiler: KitCompiler): void {
    const stats = this.#unread.get(compiler);
    if (!stats) return;
    this.#unread.delete(compiler);
    const facts = factsOf(stats);
    this.#facts.set(compiler, facts);
    this.#made!.output.noteEmitted(facts.assets.keys());
  }

  /** A watcher that polls notices each file in its own time. */
  #pollMs(): number {
    const polls = this.#made!.compilers.map(({ options }) => options.watchOptions.poll);
    return Math.max(...polls.map((poll) => (poll === true ? DEFAULT_POLL_MS : poll || 0)));
  }

  async #ended(): Promise<void> {
    await this.#due?.ended;
    // The bundler begins to watch in the tick after it has reported.
    await setImmediate();
  }

  async #outcome(): Promise<Outcome> {
    await this.#ended();
    if (this.#plan.how === 'run') await this.close();
    while (this.#plan.how === 'watch' && !this.#isUnsettled) {
      const builds = this.#builds;
      await setTimeout(QUIET_MS + this.#pollMs());
      if (!this.#due && builds === this.#builds) break;
      await this.#ended();
    }
    if (this.#isUnsettled) return failed('unsettled', NEVER_SETTLES, this.#plugins);
    this.#starts.clear();
    if (this.observer && this.#plan.how !== 'project') await this.#afterWork.ended();
    this.#buildsRead = this.#builds;
    if (this.#thrown) throw this.#thrown;

    const { compilers, output } = this.#made!;
    const facts = compilers.flatMap((it) => this.#facts.get(it) ?? []);
    const hooks = compilers.flatMap((it) => Object.values(it.hooks)) as {
      taps?: { name: string }[];
    }[];
    return {
      files: output.read(facts.map(({ assets }) => assets)),
      hashes: facts.flatMap(({ hashes }) => hashes),
      errors: facts.flatMap(({ errors }) => errors),
      warnings: facts.flatMap(({ warnings }) => warnings),
      plugins: this.#plugins,
      taps: hooks.flatMap(({ taps = [] }) => taps.map(({ name }) => name)),
      inputs: this.#inputs,
      bundlerPaths: [
        ...output.folders,
        ...compilers.flatMap(({ options }) => options.recordsOutputPath || []),
      ],
      hasBuiltModules: this.#hasBuiltModules,
    };
  }

  async #close(): Promise<void> {
    const runner = this.#made?.runner;
    if (!runner) return;
    await new Promise<void>((resolve, reject) => {
      const close = (): void => runner.close((error) => (error ? reject(error) : resolve()));
      if (this.#watching) this.#watching.close(close);
      else close();
    });
    const { cache } = this.#plan;
    if (typeof cache === 'object') await this.#bundler.cacheWritten?.(cache.folder);
  }
}
