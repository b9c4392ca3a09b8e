import type { HostCompiler, HostContext, HostModule } from '../../core/bundler/host';
import type { Cargo } from '../../core/records/module-data';

interface Written {
  readonly module: HostModule;
  readonly cargo: Cargo;
  readonly file: string;
  readonly build: number;
}

/**
 * The cargo that loaders have written in this process, by module identifier. rspack 1.7 and 2.3
 * build for `importModule` in a second graph, which JavaScript cannot read and no cache on disk holds.
 */
export class WrittenCargo {
  readonly #written = new Map<string, Written>();
  #build = 0;

  get isFirstBuild(): boolean {
    return this.#build <= 1;
  }

  get(identifier: string): Cargo | undefined {
    return this.#written.get(identifier)?.cargo;
  }

  modules(): HostModule[] {
    return Array.from(this.#written.values(), ({ module }) => module);
  }

  set({ _module: module, resourcePath: file }: HostContext, cargo: Cargo): void {
    this.#written.set(module.identifier(), { module, cargo, file, build: this.#build });
  }

  /** An edited module may be filtered out natively, and never reach JavaScript again. */
  beginBuild({ modifiedFiles, removedFiles, watchMode }: HostCompiler): void {
    this.#build++;
    if (!watchMode && !modifiedFiles) return this.#written.clear();
    for (const [identifier, { file }] of this.#written) {
      if (modifiedFiles?.has(file) || removedFiles?.has(file)) this.#written.delete(identifier);
    }
  }

  /** A module that is built again can keep its JavaScript object, and so its old `buildInfo`. */
  drop(module: HostModule): void {
    this.#written.delete(module.identifier());
    delete module.buildInfo.ploadin;
  }

  /** Drops what a module that this build has built carries from an earlier one. */
  dropOld(module: HostModule): void {
    if (this.#written.get(module.identifier())?.build !== this.#build) this.drop(module);
  }
}
