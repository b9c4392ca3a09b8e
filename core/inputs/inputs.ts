import type { Caches } from '../bundler/caches';
import type { FailNextBuild } from '../bundler/early-errors';
import type { NativeCompiler, NativeContext } from '../bundler/native';
import type { KnownPackages } from '../bundler/known-packages';
import type { Environment } from '../bundler/types';
import { digest } from '../helpers/digest';
import { GENERATION } from '../helpers/shared';
import { isPlainObject } from '../helpers/values';
import type { FollowedCall, LoaderUse } from '../loader/run';
import { FORMAT } from '../records/format';
import type { ModuleData, Stamp } from '../records/module-data';
import type { RecordStore } from '../records/store';
import { AskedRules } from './asked-rules';
import { logChanges } from './changes-log';
import { Code } from './code/code';
import { Scans } from './code/scans';
import { Lookups } from './lookups';
import { PluginInputs, type ConfiguredUse, type Instance } from './plugin-inputs';
import type { PluginSurroundings } from './plugin-inputs';
import type { Hashes, Input } from './types';
import { fingerprint } from './values/fingerprint';

/** A cache that has moved with its project may still name a virtual module by the old folder. */
export const FOLDER_STAMP = 'folder';
const DEFINE_STAMP = `define${GENERATION}`;
const START_STAMP = 'start';

interface Surroundings {
  readonly compiler: NativeCompiler;
  readonly adapter: {
    readonly caches: Caches;
    readonly env: Environment;
    readonly known: KnownPackages;
  };
  readonly store: RecordStore | undefined;
  readonly failNextBuild: FailNextBuild;
  trackModules(): void;
}

/**
 * Decides whether a module is out of date, apart from its files, which the bundler follows. It is if
 * an input has another value than the module was built with, or if an input cannot be read.
 *
 * - An input that lasts as long as the compiler, such as code, goes into the cache's version.
 * - An input of some modules, such as a cache key, is stamped on those modules.
 * - An input that only a rule's `isOutdated` can see is stamped too, and that callback is asked.
 * - An input of resolutions, which have no module to carry a stamp, has the bundler forget them all.
 * - A module with an input that cannot be read is kept only for as long as the compiler lives.
 */
export class Inputs {
  readonly lookups: Lookups;
  readonly askedRules: AskedRules;
  /** By the name of their stamp. */
  readonly #stamped = new Map<string, Input>();
  readonly #plugins: PluginInputs[] = [];
  readonly #keyed = new Set<PluginInputs>();
  readonly #scans = new Scans((name) => this.around.adapter.caches.ownFile(name));
  readonly #definitions: object[] = [];
  readonly #forPlugins: PluginSurroundings;
  #before = new Map<string, string | undefined>();
  #versions: Map<PluginInputs, Hashes> | undefined;
  #hasBuilt = false;
  /** The data of the last build's modules, if a rule may be asked about them. */
  #lastAsked: readonly ModuleData[] = [];

  /** `findInput` is asked for a stamp whose input has not been added. */
  constructor(
    private readonly around: Surroundings,
    ownFolder: string,
    private readonly findInput: (name: string) => Input | undefined,
  ) {
    const { compiler, adapter } = around;
    const { context } = compiler;
    const { caches, env, known } = adapter;
    const code = new Code({ context, ownFolder, scans: this.#scans, runsBuild: known.runsBuild });
    this.#forPlugins = { compiler, context, env, code, isPersistent: () => caches.isPersistent };
    this.lookups = new Lookups(compiler);
    this.askedRules = new AskedRules(context);
    this.add(FOLDER_STAMP, { plugin: 'Ploadin', label: "The project's folder", value: context });
    caches.extendVersion(() => this.#readVersion());
    caches.keepWithResolutions?.(this.lookups.ofResolutions);
  }

  /** Whether modules have other stamps than those of virtual code. Known when the first build begins. */
  get hasStampedValues(): boolean {
    const hasOwn = [DEFINE_STAMP, START_STAMP].some((name) => this.#stamped.has(name));
    return hasOwn || this.#keyed.size > 0 || !this.askedRules.isEmpty;
  }

  /**
   * For a module whose loader calls `importModule` or starts a child compiler. Its result may hold
   * values of `build.define`, and the bundler does not build it again when those change.
   */
  get stampsOfImporters(): Stamp[] {
    const value = this.#stamped.get(DEFINE_STAMP)?.value;
    return value ? [[DEFINE_STAMP, value]] : [];
  }

  addPlugin(instance: Instance, owner: string, usesInConfig: () => ConfiguredUse[]): PluginInputs {
    const plugin = new PluginInputs(instance, owner, usesInConfig, this.#forPlugins);
    plugin.isLate = this.#hasBuilt;
    this.#plugins.push(plugin);
    return plugin;
  }

  addDefinitions(plugin: PluginInputs, definitions: object): void {
    this.#definitions.push(definitions);
    // On rspack 1.7 a new name does not reach a cached module.
    plugin.declared.push(namesIn(definitions));
  }

  add(name: string, input: Input): void {
    this.#stamped.set(name, input);
  }

  remove(name: string): void {
    this.#stamped.delete(name);
  }

  named(name: string): Input | undefined {
    return this.#stamped.get(name) ?? this.askedRules.inputOf(name) ?? this.findInput(name);
  }

  /** Has a module depend on the inputs of a plugin whose code has run for it. */
  dependOn(context: NativeContext, plugin: PluginInputs, use?: LoaderUse): void {
    const { adapter, store } = this.around;
    if (adapter.caches.isPersistent && !plugin.canBeKeptOnDisk(use))
      this.rebuildAtNextStart(context);
    if (plugin.value) store!.stamp(context, [stampNameOf(plugin), plugin.value]);
    else if (plugin.isLate && plugin.needsKey()) context.cacheable(false);
  }

  rebuildAtNextStart(context: NativeContext): void {
    const { adapter, store } = this.around;
    const start = this.#stamped.get(START_STAMP)?.value;
    if (start) store!.stamp(context, [START_STAMP, start]);
    else adapter.caches.rebuildAtNextStart(context);
  }

  /** Asks the rules that have `isOutdated` about the modules of a build. */
  async ask(all: readonly ModuleData[]): Promise<void> {
    if (this.askedRules.isEmpty) return;
    this.#lastAsked = all;
    await this.askedRules.ask(all);
  }

  isOutdated({ stamps }: ModuleData): boolean {
    return stamps.some((stamp) => this.#hasOtherValue(stamp));
  }

  /** The names of the stamps that show a module to be out of date. */
  outdatedIn({ stamps }: ModuleData): string[] {
    return stamps.filter((stamp) => this.#hasOtherValue(stamp)).map(([name]) => name);
  }

  /** Whether a cached module is out of date, as far as that can be told before records are known. */
  async isStale(data: ModuleData): Promise<boolean> {
    for (const [name] of data.stamps) await this.named(name)?.probe?.();
    await this.askedRules.ask([data]);
    return this.isOutdated(data);
  }

  /** To be called before any input is read anew. */
  rememberValues(): void {
    this.#before = new Map(Array.from(this.#stamped, ([name, { value }]) => [name, value]));
  }

  /** Settles which inputs are stamped. To be called when every plugin has been applied. */
  chooseStamps(): void {
    const { adapter, compiler } = this.around;
    for (const plugin of this.#plugins.filter((it) => it.needsKey())) {
      this.#keyed.add(plugin);
      this.add(stampNameOf(plugin), plugin);
    }
    if (this.#definitions.length > 0 && adapter.caches.isPersistent) {
      const value = digest(fingerprint(this.#definitions, compiler.context));
      this.add(DEFINE_STAMP, { plugin: 'Ploadin', label: 'build.define()', value });
    }
    const { isPersistent, handsMarkToImporters } = adapter.caches;
    if (isPersistent && !handsMarkToImporters && this.#plugins.some((it) => it.hasLoader)) {
      const value = this.#stamped.get(START_STAMP)?.value ?? `${Math.random()}`;
      this.add(START_STAMP, { plugin: 'Ploadin', label: 'The start', value });
    }
    if (this.hasStampedValues) this.around.trackModules();
  }

  /** Reads the keys, and tells the bundler what has gone out of date since the last build. */
  async beginBuild(): Promise<void> {
    const { adapter, store, failNextBuild } = this.around;
    for (const error of Array.from(this.#keyed, (plugin) => plugin.readKey()))
      if (error) failNextBuild(error);
    const changed = [...this.#stamped]
      .filter(([name, { value }]) => value !== undefined && value !== this.#before.get(name))
      .map(([name]) => name);
    if (this.#lastAsked.length > 0) changed.push(...(await this.#askAboutAdopted(store!)));
    const hasNewKey = (plugin: PluginInputs): boolean => changed.includes(stampNameOf(plugin));
    if (
      this.#hasBuilt &&
      (this.lookups.ofResolutions.forgetIfChanged() || this.#resolvers.some(hasNewKey))
    ) {
      adapter.caches.forgetResolutions();
      // Virtual modules have no file that could be marked as changed, but each has this stamp.
      changed.push(FOLDER_STAMP);
    }
    if (this.#hasBuilt && changed.length > 0) store?.tracker.expire?.(changed);
    this.#hasBuilt = true;
    if (this.#versions) this.#noteStart();
  }

  /**
   * A module of `importModule` or of a child compiler cannot always be built twice in one build. So the
   * rules are asked about it before the build begins.
   */
  #askAboutAdopted({ tracker, children }: RecordStore): Promise<string[]> {
    const holders = tracker.expire ? this.#lastAsked : children.ofSelfCaching;
    return this.askedRules.ask(
      holders.map(({ stamps }) => ({ stamps: stamps.filter(([, , isAdopted]) => isAdopted) })),
    );
  }

  get #resolvers(): PluginInputs[] {
    return this.#plugins.filter((it) => it.decidesResolutions);
  }

  /** A bundler asks for it before the first build, or just after that has begun. */
  #readVersion(): string {
    const { adapter, compiler } = this.around;
    if (!this.#hasBuilt) this.chooseStamps();
    this.#versions = new Map(this.#plugins.map((plugin) => [plugin, plugin.readVersion()]));
    const resolvers = adapter.caches.keepWithResolutions ? this.#resolvers : [];
    const ofResolutions = resolvers.map((it) => [it.value, it.canBeKeptOnDisk()]);
    const ofPlugins = Array.from(this.#versions, ([it, hashes]) => [
      it.owner,
      this.#keyed.has(it),
      hashes,
    ]);
    if (this.#hasBuilt) this.#noteStart();
    const isTracked = this.around.store !== undefined;
    return JSON.stringify([
      FORMAT,
      GENERATION,
      isTracked,
      envOf(compiler),
      ofPlugins,
      ofResolutions,
    ]);
  }

  /** Once, when the version and the first keys are both known. */
  #noteStart(): void {
    const { adapter, compiler } = this.around;
    const env = { 'build.env': digest(envOf(compiler)) };
    const all = Array.from(this.#versions!, ([it, hashes]) => [
      it.owner,
      { ...env, ...hashes, ...it.keyHashes },
    ]);
    const followed = new Set(this.#plugins.map(({ code }) => code?.versions));
    logChanges(compiler, adapter.caches, {
      plugins: Object.fromEntries(all),
      code: Object.assign({}, ...followed),
    });
    this.#scans.save();
    this.#versions = undefined;
  }

  /** A stamp whose value is not known counts as current. */
  #hasOtherValue([name, value]: Stamp): boolean {
    return (this.#stamped.get(name)?.value ?? this.askedRules.valueOf(name) ?? value) !== value;
  }
}

/** For a call of an instance that is not a plugin. Nothing reads its inputs, or watches its key. */
export function withUnknownInputs(
  context: NativeContext,
  instance: Instance,
  caches: Caches,
): FollowedCall {
  caches.rebuildAtNextStart(context);
  if (instance.cacheKey) context.cacheable(false);
  return { run: (work) => work(), end() {} };
}

function namesIn(definitions: object): unknown[] {
  return Object.entries(definitions).map(([name, it]) => [name, isPlainObject(it) && namesIn(it)]);
}

function stampNameOf({ owner }: PluginInputs): string {
  return `key:${owner}`;
}

/** What `env` is made of. To read `env.platform` itself would take time. */
function envOf({ options, context }: NativeCompiler): string {
  return fingerprint([options.name, options.mode, options.target, options.loader?.target], context);
}
