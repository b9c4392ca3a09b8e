/** What a module keeps with it in the bundler's caches. None of it changes once it is made. */

/** The records that one instance made of one module. */
export interface RecordGroup {
  /** The class's name, and its position among the compiler's instances of that name. */
  readonly owner: string;
  /** As `toStoredPath` gives it, or a virtual module's id. */
  readonly path: string;
  /** The resource's query and fragment. */
  readonly suffix: string;
  readonly layer: string;
  /** In call order. As JSON text, which every cache returns unchanged. */
  readonly data: readonly string[];
  /** Made of a module that was built for this one's loader, and maybe for others too. */
  readonly isAdopted?: true;
}

/** Something that a module depends on besides files, and the value that it was built with. */
export type Stamp = readonly [name: string, value: string];

export interface ModuleData {
  readonly groups: readonly RecordGroup[];
  readonly stamps: readonly Stamp[];
}

export function isEmpty({ groups, stamps }: ModuleData): boolean {
  return groups.length + stamps.length === 0;
}

/**
 * What a module takes over from those that its loaders had built. They are not visited while it is
 * cached, so it has to answer for them.
 */
export function adopted(others: readonly ModuleData[]): ModuleData {
  return {
    groups: others.flatMap(({ groups }) => groups.map((it) => ({ ...it, isAdopted: true }))),
    stamps: others.flatMap(({ stamps }) => stamps),
  };
}
