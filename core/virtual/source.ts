import type { Dependencies, Dependency } from '../bundler/dependencies';
import { digest } from '../helpers/digest';
import { failure, problem } from '../helpers/errors';
import type { FollowedCall } from '../loader/run';
import type { RecordReader } from '../coordinator/types';
import type { ModuleData } from '../records/module-data';
import type { Input } from '../inputs/types';
import type { ModuleRecord } from '../records/types';
import type { Catalog } from './catalog';
import type { Definition } from './definition';
import { codeIn, PLACEHOLDER, type Code, type Generated } from './generated';

interface Readers {
  own(): ModuleRecord<never>[];
  others(): RecordReader<never>;
}

/** One virtual module with one query, and what is known of its code in the current build. */
export class VirtualSource implements Input {
  generated: Generated | undefined;
  /** Whether the callback reads any records. Known once `probe` has ended. */
  isDerived = false;
  isUsed = false;
  /** Whether a module has had its stamp. A cached source gets one only if it derives from records. */
  wasStamped = false;
  #probe: Promise<void> | undefined;
  #definition: Definition | undefined;
  /** Most builds get the same code again, which then needs no new hash. */
  #lastCode: Code | undefined;
  /** By version: the code of each round of this build, and of the last build that had new code. */
  #ofThisBuild = new Map<string, Generated>();
  #ofEarlierBuild = new Map<string, Generated>();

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

  /** Known once `probe` has been called. */
  get isCached(): boolean {
    return this.#definition?.isCached === true;
  }

  /** The bundler alone looks after cached code, unless that derives from records. */
  get needsStamp(): boolean {
    return !this.isCached || this.isDerived;
  }

  get value(): string | undefined {
    return this.generated?.version;
  }

  forget(): void {
    if ([...this.#ofThisBuild.keys()].some((version) => !this.#ofEarlierBuild.has(version)))
      this.#ofEarlierBuild = this.#ofThisBuild;
    this.#ofThisBuild = new Map();
    this.generated = this.#probe = undefined;
    this.isDerived = this.isUsed = false;
  }

  /** Generates the code if that takes no records. Once per build. */
  probe(): Promise<void> {
    const stop = (): never => {
      this.isDerived = true;
      // Stops the callback: it must not see records that are not the build's.
      throw this.tooEarly();
    };
    const tooEarly = async (): Promise<never> => stop();
    const readers = { own: stop, others: () => ({ recordsOf: tooEarly, allRecords: tooEarly }) };
    return (this.#probe ??= this.#run(readers, stop).then((generated) => {
      if (!this.isDerived) this.#take(generated);
    }));
  }

  /** The code to serve now. `version` is the one that the request names, if any. */
  async current(version?: string): Promise<Generated> {
    this.isUsed = true;
    await this.probe();
    // rspack 1.7 rebuilds what loaders imported in any earlier round, and keeps the result. So a
    // request that names a version has to get that code, or its next user would find other code.
    const named = version && (this.#ofThisBuild.get(version) ?? this.#ofEarlierBuild.get(version));
    return named || (this.generated ?? PLACEHOLDER);
  }

  tooEarly(): Error {
    return problem(
      this.plugin,
      `The records for ${this.label} are not known yet. Do not catch this error: the callback is called again when they are.`,
    );
  }

  /**
   * Makes the code from these records. With `cache: true`, its version starts with a hash of what it
   * was made of. So the callback is skipped if one of the `known` versions starts with the same.
   */
  async derive(data: readonly ModuleData[], known: readonly (string | undefined)[]): Promise<void> {
    const { server } = this.#definition!;
    const own = (): ModuleRecord<never>[] => server.recordsIn(data);
    let prefix = this.isCached ? `${digest(JSON.stringify([server.key, own()]))}~` : '';
    const others = (): RecordReader<never> => {
      // What other compilers have recorded is known only by asking them.
      prefix = '';
      return server.reader(own);
    };
    const catchUp = (): Promise<Generated> => this.#run({ own, others });
    const kept = prefix && known.find((it) => it?.startsWith(prefix));
    const generated = kept ? { ...PLACEHOLDER, catchUp } : await catchUp();
    const version = kept || (generated.error ? '' : prefix) + generated.version;
    this.#take({ ...generated, version });
  }

  #take(generated: Generated): void {
    this.generated = generated;
    this.#ofThisBuild.set(generated.version, generated);
  }

  /** `ifKnownAsDerived` throws, so that a probe need not call a cached callback that reads records. */
  async #run({ own, others }: Readers, ifKnownAsDerived?: () => void): Promise<Generated> {
    const { id, query, paths } = this;
    const dependencies: Dependency[] = [];
    let records: ModuleRecord<never>[] | undefined;
    let call: FollowedCall | undefined;
    try {
      this.#definition = this.catalog.get(id)?.definition;
      if (!this.#definition)
        throw problem(
          this.plugin,
          'the cache has this module, but no plugin serves it any more. Delete the cache.',
        );
      if (this.isCached && this.wasStamped) ifKnownAsDerived?.();
      const { server, generate } = this.#definition;
      call = server.followCall((dependency) => dependencies.push(dependency));
      const result: unknown = await call.run(() =>
        generate({
          id,
          query,
          get records() {
            return (records ??= own());
          },
          recordsOf: (name) => handled(others().recordsOf(name)),
          allRecords: () => handled(others().allRecords()),
          addDependency: (given) => void dependencies.push(paths.at(given, this.plugin)),
        }),
      );
      const last = this.#lastCode;
      const isSame = last && !last.map && typeof result === 'string' && result === last.code;
      this.#lastCode = isSame ? last : codeIn(result, this.plugin);
      return { ...this.#lastCode, dependencies };
    } catch (thrown) {
      const error = failure(this.plugin, `virtual(${this.label})`, thrown);
      return { code: '', version: 'failed', dependencies, error };
    } finally {
      call?.end();
    }
  }
}

/** A callback may start several reads and await one. The others must not end the process. */
function handled<Value>(promise: Promise<Value>): Promise<Value> {
  promise.catch(() => {});
  return promise;
}
