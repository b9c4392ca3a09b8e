import { dirname, sep } from 'node:path';
import { platform, type Adapter } from './adapter';
import { AppliedPlugin } from './applied-plugin';
import { AssetChanges } from '../assets/changes';
import { earlyErrors, type FailNextBuild } from '../bundler/early-errors';
import { beforeEachBuild, FIRST, LAST } from '../bundler/hooks';
import type { NativeCompiler } from '../bundler/native';
import { nameOf } from '../helpers/errors';
import { GENERATION } from '../helpers/shared';
import { SIDE_MODULE_RULE } from '../loader/side-requests';
import { followBuilds, publishRecords } from '../coordinator/follow-builds';
import { Progress } from '../coordinator/progress';
import { Inputs } from '../inputs/inputs';
import type { ConfiguredUse, Instance } from '../inputs/plugin-inputs';
import { RecordStore } from '../records/store';
import { ImportRedirector } from '../resolving/redirector';
import { rebuildOutdatedModules } from './rebuild-outdated';
import { Catalog } from '../virtual/catalog';
import { KnownRounds } from '../virtual/known-rounds';
import { VirtualModules } from '../virtual/modules';
import { VirtualSources } from '../virtual/sources';

// On the compiler itself, so that it is found through a Proxy and by other copies of the package.
const STATE = Symbol.for(`ploadin.state.${GENERATION}`);

export function stateOf(compiler: NativeCompiler): CompilerState | undefined {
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
  readonly progress: Progress;
  /** Whether the bundler has been told how to treat side modules. */
  hasSideModuleRule = false;
  readonly inputs: Inputs;
  #store: RecordStore | undefined;
  #assetChanges: AssetChanges | undefined;
  #hasStarted = false;

  constructor(
    readonly compiler: NativeCompiler,
    readonly adapter: Adapter,
  ) {
    Object.defineProperty(compiler, STATE, { value: this });
    const ownFolder = dirname(platform.pathOf('virtual-loader')) + sep;
    this.inputs = new Inputs(this, ownFolder, (name) => this.virtuals.sources.ofStamp(name));
    const catalog = new Catalog(compiler.context);
    this.virtuals = new VirtualModules(
      compiler,
      catalog,
      new VirtualSources(catalog, this.inputs, compiler.context),
      platform.pathOf('virtual-loader'),
      (...args) => this.#store!.stamp(...args),
    );
    this.redirector = new ImportRedirector(compiler, this.virtuals, adapter.externals);
    this.failNextBuild = earlyErrors(compiler);
    this.progress = new Progress(compiler);
    followBuilds(compiler, this.progress, this.failNextBuild);

    beforeEachBuild(compiler, { name: 'ploadin', stage: FIRST }, () => {
      this.inputs.rememberValues();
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

  add(instance: Instance, usesInConfig: () => ConfiguredUse[]): AppliedPlugin {
    const namesakes = [...this.plugins.values()].filter(({ name }) => name === nameOf(instance));
    const plugin = new AppliedPlugin(instance, namesakes.length, usesInConfig, this);
    this.plugins.set(instance, plugin);
    return plugin;
  }

  /** Starts tracking modules. It costs a little per module, so it starts only when needed. */
  trackModules(): void {
    if (this.#store) return;
    this.#store = new RecordStore(this.compiler, this.adapter, this.inputs);
    publishRecords(this.compiler, this.progress, this.#store, () =>
      [...this.plugins.values()].flatMap((it) => it.findWarnings()),
    );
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
    adapter.redirectImports(redirector);
    this.inputs.chooseStamps();
    if (catalog.isEmpty && !this.inputs.hasStampedValues) return;
    rebuildOutdatedModules(compiler, {
      store: this.#store!,
      progress: this.progress,
      inputs: this.inputs,
      sources,
      known: new KnownRounds(adapter.caches),
    });
  }

  async #beginBuild(): Promise<void> {
    if (!this.#hasStarted) this.#beforeFirstBuild();
    this.#hasStarted = true;
    await this.virtuals.sources.probe();
    await this.inputs.beginBuild();
  }
}
