import type { SourceMap } from '../bundler/loader-types';
import { readMap } from '../bundler/source-map';
import { digest } from '../helpers/digest';
import { describe, failure, problem } from '../helpers/errors';
import { isPlainObject } from '../helpers/values';
import type { ModuleData } from '../records/module-data';
import type { StampSource } from '../records/stamps';
import type { ModuleRecord } from '../records/types';
import type { Catalog } from './catalog';
import type { Definition } from './definition';
import type { Dependencies, Dependency } from '../bundler/dependencies';

/** The result of one call of a virtual module's callback. */
export interface Generated {
  readonly code: string | Buffer;
  readonly map?: SourceMap;
  /** Changes with the code. */
  readonly version: string;
  readonly dependencies: readonly Dependency[];
  readonly error?: Error;
}

type Code = Pick<Generated, 'code' | 'map' | 'version'>;

/** Stands in for code that derives from records until all other modules are built. */
export const PLACEHOLDER: Generated = { code: '', version: 'pending', dependencies: [] };

/** One virtual module with one query, and what is known of its code in the current build. */
export class VirtualSource implements StampSource {
  generated: Generated | undefined;
  /** From the last build that used it. */
  previous: Generated | undefined;
  /** Whether the callback reads `records`. Known once `probe` has ended. */
  isDerived = false;
  isUsed = false;
  #probe: Promise<void> | undefined;
  #definition: Definition | undefined;
  /** Most builds get the same code again, which then needs no new hash. */
  #lastCode: Code | undefined;

  constructor(
    readonly stampName: string,
    private readonly id: string,
    private readonly query: string,
    private readonly catalog: Pick<Catalog, 'get'>,
    private readonly paths: Pick<Dependencies, 'at'>,
  ) {}

  get plugin(): string {
    return this.#definition?.server.name ?? 'Ploadin';
  }

  get label(): string {
    return JSON.stringify(this.id + this.query);
  }

  get value(): string | undefined {
    return this.generated?.version;
  }

  forget(): void {
    this.previous = this.generated ?? this.previous;
    this.generated = this.#probe = undefined;
    this.isDerived = this.isUsed = false;
  }

  /** Generates the code if that takes no records. Once per build. */
  probe(): Promise<void> {
    return (this.#probe ??= this.#run(() => {
      this.isDerived = true;
      // Stops the callback: it must not see records that are not the build's.
      throw this.tooEarly();
    }).then((generated) => {
      if (!this.isDerived) this.generated = generated;
    }));
  }

  /** The code to serve now. `version` is the one that the request names, if any. */
  async current(version?: string): Promise<Generated> {
    this.isUsed = true;
    await this.probe();
    // rspack 1.7 rebuilds what loaders imported last time before it runs them. A request that names
    // a version has to get that code, or a loader that makes it again would find the placeholder.
    const { generated, previous } = this;
    return generated ?? (previous && previous.version === version ? previous : PLACEHOLDER);
  }

  tooEarly(): Error {
    return problem(
      this.plugin,
      `The records for ${this.label} are not known yet. Do not catch this error: the callback is called again when they are.`,
    );
  }

  async derive(data: readonly ModuleData[], versionEnd: string): Promise<void> {
    const generated = await this.#run(() => this.#definition!.server.recordsIn(data));
    this.generated = { ...generated, version: `${generated.version}-${versionEnd}` };
  }

  async #run(getRecords: () => ModuleRecord<never>[]): Promise<Generated> {
    const { id, query, paths } = this;
    const dependencies: Dependency[] = [];
    let records: ReturnType<typeof getRecords> | undefined;
    try {
      this.#definition = this.catalog.get(id)?.definition;
      if (!this.#definition)
        throw problem(this.plugin, 'it is no longer served. Delete the cache.');
      const result: unknown = await this.#definition.generate({
        id,
        query,
        get records() {
          return (records ??= getRecords());
        },
        addDependency: (given) => void dependencies.push(paths.at(given, this.plugin)),
      });
      const last = this.#lastCode;
      const isSame = last && !last.map && typeof result === 'string' && result === last.code;
      this.#lastCode = isSame ? last : codeIn(result, this.plugin);
      return { ...this.#lastCode, dependencies };
    } catch (thrown) {
      const error = failure(this.plugin, `virtual(${this.label})`, thrown);
      return { code: '', version: 'failed', dependencies, error };
    }
  }
}

function codeIn(result: unknown, plugin: string): Code {
  const given = isPlainObject(result) ? result : { code: result, map: undefined };
  const code = given.code instanceof Uint8Array ? Buffer.from(given.code) : given.code;
  if (typeof code !== 'string' && !Buffer.isBuffer(code)) {
    const remedy = "Return the module's code as a string, a Buffer or { code, map }.";
    throw problem(plugin, `it returned ${describe(result)}. ${remedy}`);
  }
  const map = readMap(given.map, plugin);
  return { code, map, version: digest(map ? digest(code) + JSON.stringify(map) : code) };
}
