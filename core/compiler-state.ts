import type { Adapter } from './adapter';
import {
  beforeEachBuild,
  FIRST,
  LAST,
  type HostCompilation,
  type HostCompiler,
} from './bundler/host';
import { UNKNOWN_FORMAT, type Cargo, type Stamp } from './records/module-data';
import { CargoStore } from './records/store';
import type { Member } from './applied-plugin';
import { Router } from './resolving/router';
import { settle } from './settle';
import { VirtualModules } from './virtual/modules';

// On the compiler itself, so that it is found through a Proxy and by other copies of the package.
// The number changes whenever two copies could not share a hub.
const HUB = Symbol.for('ploadin.hub.1');

export function hubOf(compiler: HostCompiler): Hub | undefined {
  return (compiler.root as { [HUB]?: Hub } | undefined)?.[HUB];
}

/** What all the instances in one compiler share. */
export class Hub {
  readonly members = new Map<object, Member>();
  readonly virtuals: VirtualModules;
  readonly router: Router;
  /** The cargo of the current build's modules, once they are all built. */
  carried: ReadonlyMap<string, Cargo> = new Map();
  #store: CargoStore | undefined;
  #earlyErrors: Error[] = [];
  #lastStamps = new Map<string, string | undefined>();
  #hasStarted = false;

  constructor(
    readonly compiler: HostCompiler,
    readonly adapter: Adapter,
  ) {
    Object.defineProperty(compiler, HUB, { value: this });
    this.virtuals = new VirtualModules(this);
    this.router = new Router(compiler, adapter, this.virtuals);

    beforeEachBuild(compiler, { name: 'ploadin', stage: FIRST }, () => {
      this.#lastStamps = this.#currentStamps();
      this.virtuals.forget();
    });
    beforeEachBuild(compiler, { name: 'ploadin', stage: LAST }, () => this.#start());
    compiler.hooks.thisCompilation.tap('ploadin', (compilation) => {
      for (const error of this.#earlyErrors.splice(0)) compilation.errors.push(error);
    });
  }

  /** Where records and stamps go; `undefined` while no instance has a use for them. */
  get store(): CargoStore | undefined {
    return this.#store;
  }

  /** Starts following modules. It costs a little per module, so it waits for a reason. */
  trackModules(): void {
    if (this.#store) return;
    this.#store = new CargoStore(this.compiler, this.adapter, {
      areUsed: () =>
        this.virtuals.sources.size > 0 || [...this.members.values()].some(({ key }) => key),
      isStale: (cargo) => this.#isStale(cargo),
      pin: (importer, request) => this.virtuals.pin(importer, request),
    });
    this.compiler.hooks.finishMake.tapPromise({ name: 'ploadin', stage: LAST }, async (made) => {
      if (!made.compiler.isChild()) this.carried = await settle(this, made);
    });
  }

  /** Fails the build that is about to begin. Throwing now would end a watcher. */
  failNextBuild(error: Error): void {
    this.#earlyErrors.push(error);
  }

  /** All the cargo of a build whose modules are all built. */
  cargoOf(compilation: HostCompilation): Cargo[] {
    return [
      ...this.carried.values(),
      ...(this.#store?.ofChildren(compilation, this.carried) ?? []),
    ];
  }

  /** The value that a stamp should have now; `undefined` if that is not known yet. */
  currentValue(name: string): string | undefined {
    if (name === UNKNOWN_FORMAT) return 'known';
    for (const member of this.members.values()) if (member.keyName === name) return member.key;
    return this.virtuals.versionOf(name);
  }

  isOutdated([name, value]: Stamp): boolean {
    return (this.currentValue(name) ?? value) !== value;
  }

  async #isStale({ stamps }: Cargo): Promise<boolean> {
    for (const [name] of stamps) await this.virtuals.probe(name);
    return stamps.some((stamp) => this.isOutdated(stamp));
  }

  async #start(): Promise<void> {
    if (!this.#hasStarted) {
      // Only now has every plugin been applied.
      this.#hasStarted = true;
      this.virtuals.install();
      this.router.install();
    }
    for (const path of this.virtuals.served) await this.virtuals.probe(path);
    for (const member of this.members.values()) member.refreshKey();
    const changed = [...this.#currentStamps()]
      .filter(([name, value]) => value !== undefined && value !== this.#lastStamps.get(name))
      .map(([name]) => name);
    if (changed.length > 0) this.#store?.tracker.expire?.(changed);
  }

  #currentStamps(): Map<string, string | undefined> {
    const keyNames = Array.from(this.members.values(), ({ keyName }) => keyName);
    const names = [...this.virtuals.served, ...keyNames];
    return new Map(names.map((name) => [name, this.currentValue(name)]));
  }
}
