import { platform, type Adapter } from './adapter';
import { AppliedPlugin, type Instance } from './applied-plugin';
import { AssetChanges } from '../assets/changes';
import { earlyErrors, type FailNextBuild } from '../bundler/early-errors';
import { beforeEachBuild, FIRST, LAST } from '../bundler/hooks';
import type { HostCompiler } from '../bundler/host';
import { nameOf } from '../helpers/errors';
import { GENERATION } from '../helpers/shared';
import { SIDE_MODULE_RULE } from '../loader/side-requests';
import { followBuilds, publishRecords } from '../peers/follow-builds';
import { Peer } from '../peers/peer';
import { Stamps } from '../inputs/inputs';
import { RecordStore } from '../records/store';
import { ImportRedirector } from '../resolving/redirector';
import { rebuildOutdatedModules } from './rebuild-outdated';
import { Catalog } from '../virtual/catalog';
import { FOLDER_STAMP, VirtualModules } from '../virtual/modules';
import { VirtualSources } from '../virtual/sources';

// On the compiler itself, so that it is found through a Proxy and by other copies of the package.
const STATE = Symbol.for(`ploadin.state.${GENERATION}`);

export function stateOf(compiler: HostCompiler): CompilerState | undefined {
  return (compiler.root as { [STATE]?: CompilerState } | undefined)?.[STATE];
}

/**
 * Makes the parts that all instances in one compiler share, and calls them in the order of a
 * build. There is one per top-level compiler, and its children use it too.
 */
export class CompilerState {
  readonly plugins = new Map<object, AppliedPlugin>();
  readonly virtuals: VirtualModules;
  readonly redirector: ImportRedirector;
  readonly failNextBuild: FailNextBuild;
  readonly peer: Peer;
  /** Whether the bundler has been told how to treat side modules. */
  hasSideModuleRule = false;
  readonly #stamps: Stamps = new Stamps((name) => this.virtuals.sources.ofStamp(name));
  #store: RecordStore | undefined;
  #assetChanges: AssetChanges | undefined;
  #hasStarted = false;

  constructor(
    readonly compiler: HostCompiler,
    readonly adapter: Adapter,
  ) {
    Object.defineProperty(compiler, STATE, { value: this });
    const catalog = new Catalog(compiler.context);
    this.virtuals = new VirtualModules(
      compiler,
      catalog,
      new VirtualSources(catalog, this.#stamps, compiler.context),
      platform.pathOf('virtual-loader'),
      (...args) => this.#store!.stamp(...args),
    );
    this.#stamps.add(FOLDER_STAMP, this.virtuals.folder);
    this.redirector = new ImportRedirector(compiler, this.virtuals);
    this.failNextBuild = earlyErrors(compiler);
    this.peer = new Peer(compiler);
    followBuilds(compiler, this.peer, this.failNextBuild);

    beforeEachBuild(compiler, { name: 'ploadin', stage: FIRST }, () => {
      this.#stamps.remember();
      this.virtuals.sources.forget();
    });
    beforeEachBuild(compiler, { name: 'ploadin', stage: LAST }, () => this.#beginBuild());
  }

  /** Where records and stamps go; `undefined` while no instance has a use for them. */
  get store(): RecordStore | undefined {
    return this.#store;
  }

  /** Made when an instance first asks for assets. */
  get assetChanges(): AssetChanges {
    return (this.#assetChanges ??= new AssetChanges(this.compiler));
  }

  add(instance: Instance): AppliedPlugin {
    const namesakes = [...this.plugins.values()].filter(({ name }) => name === nameOf(instance));
    const plugin = new AppliedPlugin(instance, namesakes.length, this);
    this.plugins.set(instance, plugin);
    return plugin;
  }

  /** To be called when the instance's `setup` has returned. */
  watchKey(plugin: AppliedPlugin): void {
    const key = plugin.findKey(this.compiler.context, this.adapter.env);
    if (!key) return;
    this.#stamps.add(key.name, key);
    if (plugin.decidesResolutions) this.adapter.caches.tieResolutionsTo?.(() => key.value);
    this.trackModules();
  }

  /** Starts tracking modules. It costs a little per module, so it starts only when needed. */
  trackModules(): void {
    if (this.#store) return;
    this.#store = new RecordStore(this.compiler, this.adapter, this.#stamps);
    publishRecords(this.compiler, this.peer, this.#store);
  }

  /** Runs before the first build, because only then has every plugin been applied. */
  #beforeFirstBuild(): void {
    const { compiler, adapter, virtuals, redirector } = this;
    const { catalog, sources } = virtuals;
    const plugins = [...this.plugins.values()];
    this.hasSideModuleRule = plugins.some(({ instance }) => instance.loader);
    if (this.hasSideModuleRule) {
      compiler.options.module.rules.push(SIDE_MODULE_RULE);
      adapter.bundleSideModules();
    }
    virtuals.install(adapter);
    if (!catalog.isEmpty)
      adapter.placeVirtualModules((address) => catalog.locate(address, '')?.module.file);
    adapter.workAroundOtherLoaders();
    if (!redirector.isIdle) adapter.redirectImports(redirector);
    if (catalog.isEmpty && !plugins.some(({ key }) => key)) return;
    rebuildOutdatedModules(compiler, {
      store: this.#store!,
      peer: this.peer,
      stamps: this.#stamps,
      virtualOf: (name) => sources.ofStamp(name),
    });
  }

  async #beginBuild(): Promise<void> {
    const isFirst = !this.#hasStarted;
    this.#hasStarted = true;
    if (isFirst) this.#beforeFirstBuild();
    await this.virtuals.sources.probe();
    for (const { key } of this.plugins.values()) key?.refresh(this.failNextBuild);
    const changed = this.#stamps.changed();
    const resolvesAnew = [...this.plugins.values()].some(
      ({ key, decidesResolutions }) => decidesResolutions && key && changed.includes(key.name),
    );
    if (resolvesAnew && !isFirst) {
      this.adapter.caches.forgetResolutions();
      // Virtual modules have no file that could be marked as changed, but each has this stamp.
      changed.push(FOLDER_STAMP);
    }
    if (changed.length > 0) this.#store?.tracker.expire?.(changed);
  }
}
