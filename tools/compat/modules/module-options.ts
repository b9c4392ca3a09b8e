import { unsupported } from '../errors';
import type { Fields } from '../plugins/hook';

/** What a result of `resolveId`, `load` or `transform` may say of a module, besides its code. */
export interface GivenOptions {
  readonly attributes?: Fields;
  readonly meta?: Fields;
  readonly sideEffects?: boolean;
}

export function readOptions(result: unknown): GivenOptions | undefined {
  if (typeof result !== 'object' || result === null) return undefined;
  const { attributes, meta, moduleSideEffects, syntheticNamedExports } = result as Fields;
  if (syntheticNamedExports) throw unsupported('The field "syntheticNamedExports" of a result');
  if ((attributes ?? meta ?? moduleSideEffects) == null) return undefined;
  const sideEffects = moduleSideEffects == null ? undefined : Boolean(moduleSideEffects);
  return {
    attributes: (attributes ?? undefined) as Fields,
    meta: (meta ?? undefined) as Fields,
    sideEffects,
  };
}

/** What is known of modules, by their ids. */
export class ModuleOptions {
  /** What imports and `resolveId` have said. */
  readonly #resolved = new Map<string, GivenOptions & { importer: string }>();
  /** What `load` and `transform` have said since the module's build began. */
  readonly #built = new Map<string, GivenOptions>();
  /** For an id that a `resolveId` has made up, the module that first imported it. */
  readonly importers = new Map<string, string>();

  noteResolved(id: string, importer: string, options: GivenOptions): void {
    const isEmpty = ({ attributes = {}, meta = {}, sideEffects }: GivenOptions): boolean =>
      sideEffects === undefined && Object.keys({ ...attributes, ...meta }).length === 0;
    if (!isEmpty(options)) this.#resolved.set(id, { ...options, importer });
  }

  /** These files have changed, so their imports may say something else. */
  forgetImportsOf(files: ReadonlySet<string>): void {
    for (const [id, { importer }] of this.#resolved)
      if (files.has(importer)) this.#resolved.delete(id);
  }

  noteBuilt(id: string, options: GivenOptions | undefined): void {
    if (options) this.#built.set(id, merged(this.#built.get(id), options));
  }

  resolvedFor(id: string): GivenOptions | undefined {
    return this.#resolved.get(id);
  }

  attributesOf(id: string): Fields {
    return this.#built.get(id)?.attributes ?? this.#resolved.get(id)?.attributes ?? {};
  }

  /** To be called after the module's last hook. */
  take(id: string): GivenOptions {
    const all = merged(this.#resolved.get(id), this.#built.get(id));
    this.#built.delete(id);
    return all;
  }
}

function merged(first: GivenOptions = {}, second: GivenOptions = {}): GivenOptions {
  return {
    attributes: second.attributes ?? first.attributes,
    meta: { ...first.meta, ...second.meta },
    sideEffects: second.sideEffects ?? first.sideEffects,
  };
}
