import { UNKNOWN_FORMAT } from '../records/format';
import type { ModuleData, Stamp } from '../records/module-data';

/** What a stamp is taken from: a cache key, or a virtual module's code. */
export interface StampSource {
  readonly plugin: string;
  /** How messages name it. */
  readonly label: string;
  /** `undefined` while it is not known in this build. */
  readonly value: string | undefined;
  /** Works the value out, if that takes no records. */
  probe?(): Promise<void>;
}

/**
 * The values that one compiler's stamps should have now. A stamp whose value is not known counts
 * as current.
 */
export class Stamps {
  readonly #sources = new Map<string, StampSource>();
  #remembered = new Map<string, string | undefined>();

  /** `findSource` is asked for a stamp whose source has not been added. */
  constructor(private readonly findSource: (name: string) => StampSource | undefined) {}

  add(name: string, source: StampSource): void {
    this.#sources.set(name, source);
  }

  remove(name: string): void {
    this.#sources.delete(name);
  }

  sourceOf(name: string): StampSource | undefined {
    return this.#sources.get(name) ?? this.findSource(name);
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
    for (const [name] of data.stamps) await this.sourceOf(name)?.probe?.();
    return this.isOutdated(data);
  }

  remember(): void {
    this.#remembered = new Map(Array.from(this.#sources, ([name, { value }]) => [name, value]));
  }

  /** The names of the stamps that have got a new value since `remember`. */
  changed(): string[] {
    return [...this.#sources]
      .filter(([name, { value }]) => value !== undefined && value !== this.#remembered.get(name))
      .map(([name]) => name);
  }

  #hasOtherValue([name, value]: Stamp): boolean {
    return name === UNKNOWN_FORMAT || (this.#sources.get(name)?.value ?? value) !== value;
  }
}
