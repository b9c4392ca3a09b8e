import { GENERATION } from '../helpers/shared';
import { ensure } from '../helpers/values';
import type { Inputs } from '../inputs/inputs';
import type { ModuleData } from '../records/module-data';
import type { Catalog } from './catalog';
import { Dependencies } from '../bundler/dependencies';
import { VirtualSource } from './source';

// Another generation of the package in the same build must not look for these among its own.
const STAMP_PREFIX = `virtual${GENERATION} `;

/**
 * The code of one compiler's virtual modules, by id and query. A stamp's name spells those out, so
 * one from a cache finds its source. A source that a build has not used is dropped.
 */
export class VirtualSources {
  readonly #byStamp = new Map<string, VirtualSource>();
  readonly #dependencies: Dependencies;

  constructor(
    private readonly catalog: Catalog,
    private readonly inputs: Pick<Inputs, 'add' | 'remove'>,
    context: string,
  ) {
    this.#dependencies = new Dependencies(context);
  }

  of(id: string, query: string): VirtualSource {
    const name = STAMP_PREFIX + JSON.stringify([id, query]);
    return ensure(this.#byStamp, name, () => {
      const source = new VirtualSource(name, id, query, this.catalog, this.#dependencies);
      this.inputs.add(name, source);
      return source;
    });
  }

  ofStamp(name: string): VirtualSource | undefined {
    if (!name.startsWith(STAMP_PREFIX)) return undefined;
    const source =
      this.#byStamp.get(name) ??
      this.of(...(JSON.parse(name.slice(STAMP_PREFIX.length)) as [string, string]));
    source.wasStamped = true;
    return source;
  }

  /** The sources that this data has stamps of, with their code if that needs no records. */
  async usedBy(data: readonly ModuleData[]): Promise<VirtualSource[]> {
    const names = new Set<string>();
    for (const { stamps } of data) for (const [name] of stamps) names.add(name);
    const used = [...names].sort().flatMap((name) => this.ofStamp(name) ?? []);
    await Promise.all(used.map((source) => source.current()));
    return used;
  }

  /** To be called before each build. */
  forget(): void {
    this.#dependencies.forget();
    for (const [name, source] of this.#byStamp) {
      if (!source.isUsed) {
        this.#byStamp.delete(name);
        this.inputs.remove(name);
      }
      source.forget();
    }
  }

  /** Finds new code before the build, for the modules that the last one used. */
  async probe(): Promise<void> {
    const due = [...this.#byStamp.values()].filter((source) => !source.isCached);
    await Promise.all(due.map((source) => source.probe()));
  }
}
