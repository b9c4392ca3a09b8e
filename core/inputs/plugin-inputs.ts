import type { NativeCompiler } from '../bundler/native';
import { digest } from '../helpers/digest';
import { describe, failure, nameOf, problem } from '../helpers/errors';
import type { LoaderMethods, LoaderUse } from '../loader/run';
import { ITS_CODE } from './changes-log';
import type { FollowedCode } from './code/code';
import { originsOf } from './code/origins';
import type { Hashes, Input } from './types';
import { fingerprint } from './values/fingerprint';
import { classSourceOf, firstFieldsOf } from './values/instance';
import { fieldValuesOf, WholeFingerprint } from './values/whole-fingerprint';
import type { KeyedInstance, ReadingSurroundings } from './values/whole-fingerprint';

export interface Instance extends LoaderMethods, KeyedInstance {}

/** A `use` item of the configuration that runs the instance. */
export interface ConfiguredUse {
  readonly place: string;
  readonly options: object | undefined;
}

export interface PluginSurroundings extends ReadingSurroundings {
  readonly compiler: NativeCompiler;
  isPersistent(): boolean;
}

/** A tool that makes plugins for its users names their remedy under this key. */
const REMEDY = Symbol.for('ploadin.remedy');
const logged = new WeakSet<object>();

/** What the results of one instance in one compiler are made of. As an `Input`, it is the cache key. */
export class PluginInputs implements Input {
  readonly plugin: string;
  readonly label: string;
  /** It stays the same throughout a build. An instance that has no key has none. */
  value: string | undefined;
  /** The parts of the key. */
  keyHashes: Hashes = {};
  /** Known once the cache's version covers an instance that has cached results. */
  code: FollowedCode | undefined;
  /** Whether it was applied after the first build had begun, so that its key is never read. */
  isLate = false;

  // `setup` fills in these.
  /** What it has declared that cached modules depend on. */
  readonly declared: unknown[] = [];
  readonly ruleOptions: object[] = [];
  readonly workerFiles: string[] = [];
  /** Whether it has callbacks whose answers a bundler caches: for imports, or in a rule. */
  decidesResolutions = false;
  cachesVirtualModules = false;
  /** Whether some of its code runs between `setup` and the first build. */
  mayAssignOptions = false;

  /** The options of `use` items that the cache's version covers, once it covers the instance. */
  #versionedOptions: ReadonlySet<unknown> | undefined;
  #unreadable: { inKey?: string; inUse?: string } = {};
  /** Stands in the key for what cannot be read. */
  readonly #thisStart = `${Math.random()}`;

  /** To be made before `setup` runs. */
  constructor(
    private readonly instance: Instance,
    /** Names the instance in the cache. */
    readonly owner: string,
    private readonly usesInConfig: () => ConfiguredUse[],
    private readonly around: PluginSurroundings,
  ) {
    this.plugin = nameOf(instance);
    this.label = instance.cacheKey ? 'cacheKey()' : 'The cache key';
    if (instance.cacheKey) return;
    firstFieldsOf(instance);
    if (this.#hasCachedResults && around.isPersistent()) fieldValuesOf(instance, around);
  }

  /** Whether its key may ever differ. A key costs a stamp on each module. */
  needsKey(): boolean {
    const { instance, around } = this;
    if (instance.cacheKey || !this.#hasCachedResults) return Boolean(instance.cacheKey);
    if (this.mayAssignOptions || 'options' in instance) return true;
    if (!around.isPersistent()) return false;
    const { hashes, unreadable } = fieldValuesOf(instance, around);
    return unreadable !== undefined || Object.keys(hashes).length > 0;
  }

  /** Reads the key for a build. Gives an error if `cacheKey()` has failed. */
  readKey(): Error | undefined {
    try {
      this.keyHashes = this.instance.cacheKey ? this.#readCacheKey() : this.#readFields();
      const rest = this.#unreadable.inKey ? this.#thisStart : '';
      this.value = digest(JSON.stringify(this.keyHashes) + rest);
      return undefined;
    } catch (thrown) {
      this.value = `failed ${this.#thisStart}`;
      return failure(this.plugin, this.label, thrown);
    }
  }

  /** What stays the same for as long as the compiler lives. It goes into the cache's version. */
  readVersion(): Hashes {
    const { instance, around } = this;
    const uses = this.usesInConfig();
    const options = new Set([...this.ruleOptions, ...uses.flatMap((it) => it.options ?? [])]);
    this.#versionedOptions = options;
    const declared = {
      'what setup() declares': digest(fingerprint(this.declared, around.context)),
    };
    if (!this.#hasCachedResults) return declared;

    const writer = new WholeFingerprint(instance, around);
    const texts = [...options].map((it) => writer.field('options', () => it));
    if (!instance.cacheKey) this.#unreadable.inUse = writer.unreadable;
    const makers = around.code.makersAmong(originsOf(instance));
    this.code = around.code.follow([...makers, ...this.workerFiles]);
    return {
      ...declared,
      [ITS_CODE]: this.code.hash,
      'its class': digest(classSourceOf(instance)),
      "its loader's places and options": digest(`${uses.map((it) => it.place)} ${texts}`),
    };
  }

  /** Whether the version and the key cover all that a result is made of. The log says why not. */
  canBeKeptOnDisk({ options, fromSetup }: LoaderUse = {}): boolean {
    const known = this.#versionedOptions;
    if (!known || (options && !fromSetup && !known.has(options))) return false;
    const { inKey, inUse } = this.#unreadable;
    const late = this.code?.findLateFile();
    if (inKey ?? inUse) {
      const remedy: unknown = Reflect.get(this.instance, REMEDY) ?? 'define cacheKey()';
      this.#log(inKey ?? `among its loader's options, ${inUse}`, remedy);
    } else if (late) this.#log(`it has required ${late} by a computed path`, 'write that path out');
    return !(inKey ?? inUse ?? late);
  }

  get hasLoader(): boolean {
    return Boolean(this.instance.loader ?? this.instance.pitch) || this.workerFiles.length > 0;
  }

  get #hasCachedResults(): boolean {
    return this.hasLoader || this.decidesResolutions || this.cachesVirtualModules;
  }

  #readCacheKey(): Hashes {
    const key = this.instance.cacheKey!(this.around.env);
    if (typeof key === 'string') return { 'cacheKey()': digest(key) };
    throw problem(this.plugin, `it returned ${describe(key)}. Return a string.`);
  }

  /** With no persistent cache, only `options` can change while a result is kept. */
  #readFields(): Hashes {
    const { instance, around } = this;
    const label = 'the field "options"';
    if (!around.isPersistent())
      return { [label]: digest(fingerprint(instance.options, around.context)) };
    const { hashes, unreadable } = fieldValuesOf(instance, around);
    const writer = new WholeFingerprint(instance, around);
    const options = digest(writer.field('options', () => instance.options));
    this.#unreadable.inKey = unreadable ?? writer.unreadable;
    return { ...hashes, [label]: options };
  }

  #log(cause: string, remedy: unknown): void {
    if (logged.has(this.instance)) return;
    logged.add(this.instance);
    this.around.compiler
      .getInfrastructureLogger(this.plugin)
      .warn(
        `Its modules are built again at each start, because ${cause}. To keep them in the cache, ${remedy}.`,
      );
  }
}
