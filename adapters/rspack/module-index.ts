import type { HostCompilation, HostModule } from '../../core/bundler/host';
import { cargoOf, type Cargo } from '../../core/records/module-data';

export function builtModules(compilation: HostCompilation): HostModule[] {
  return [...(compilation as unknown as { builtModules: Set<HostModule> }).builtModules];
}

/** The cargo of a compiler's modules. Reading a module crosses into Rust, so few are read twice. */
export class ModuleIndex {
  /** The modules that have stamps, since rspack has no `findModule`. */
  readonly stamped = new Map<string, HostModule>();
  readonly #carried = new Map<string, Cargo>();
  /** Every module of the last build that was read, while watching. */
  #known: Set<string> | undefined;
  #unreadBuilds = 0;

  has(identifier: string): boolean {
    return this.#carried.has(identifier);
  }

  beginBuild(): void {
    this.#unreadBuilds++;
  }

  read(compilation: HostCompilation): ReadonlyMap<string, Cargo> {
    const isContinuous = this.#unreadBuilds <= 1;
    this.#unreadBuilds = 0;
    if (isContinuous && this.#readBuilt(compilation)) return this.#carried;
    this.#readAll(compilation.modules, compilation.compiler.watchMode);
    return this.#carried;
  }

  /** Reads these modules alone, for a caller who knows that no other has cargo. */
  readOnly(modules: Iterable<HostModule>): ReadonlyMap<string, Cargo> {
    this.#readAll(modules, false);
    return this.#carried;
  }

  /** Enough if no module has come, and the count shows that none has gone. */
  #readBuilt(compilation: HostCompilation): boolean {
    const known = this.#known;
    if (known?.size !== compilation.modules.size) return false;
    const built = builtModules(compilation);
    if (!built.every((module) => known.has(module.identifier()))) return false;
    for (const module of built) {
      this.#carried.delete(module.identifier());
      this.stamped.delete(module.identifier());
      this.#add(module);
    }
    return true;
  }

  #readAll(modules: Iterable<HostModule>, remembers: boolean): void {
    this.#carried.clear();
    this.stamped.clear();
    this.#known = remembers ? new Set() : undefined;
    for (const module of modules) {
      this.#add(module);
      this.#known?.add(module.identifier());
    }
  }

  #add(module: HostModule): void {
    const cargo = cargoOf(module);
    if (cargo) this.#carried.set(module.identifier(), cargo);
    if (cargo?.stamps.length) this.stamped.set(module.identifier(), module);
  }
}
