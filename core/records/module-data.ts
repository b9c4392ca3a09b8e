/** What a module keeps with it in the bundler's caches. None of it changes once it is made. */

/** The module that a record is made of. */
export interface Resource {
  readonly path: string;
  /** There if it is a virtual module. */
  readonly id: string | undefined;
  /** Its query and its fragment. */
  readonly suffix: string;
}

/** The records that one instance made of one module. */
export interface RecordGroup {
  /** The class's name, and its position among the compiler's instances of that name. */
  readonly owner: string;
  /** As `toStoredPath` or `toStoredId` gives it. */
  readonly path: string;
  /** The resource's query and fragment. */
  readonly suffix: string;
  readonly layer: string;
  /** In call order. As JSON text, which every cache returns unchanged. */
  readonly data: readonly string[];
  /** Made of a module that was built for this one's loader, and maybe for others too. */
  readonly isAdopted: boolean;
}

/** Something that a module depends on besides files, and the value that it was built with. */
export type Stamp = readonly [name: string, value: string, isAdopted?: 1];

export interface ModuleData {
  readonly groups: readonly RecordGroup[];
  readonly stamps: readonly Stamp[];
}

/** Module data that is still being put together. */
export interface OpenData extends ModuleData {
  readonly groups: (RecordGroup & { readonly data: string[] })[];
  readonly stamps: Stamp[];
}

/** An instance's own records go after those that it has made of the module before. */
export function append({ groups, stamps }: OpenData, more: ModuleData): void {
  for (const group of more.groups) {
    const earlier =
      !group.isAdopted && groups.find((it) => !it.isAdopted && it.owner === group.owner);
    if (earlier) for (const json of group.data) earlier.data.push(json);
    else groups.push({ ...group, data: [...group.data] });
  }
  for (const stamp of more.stamps) {
    if (!stamps.some((it) => it[0] === stamp[0] && it[1] === stamp[1])) stamps.push(stamp);
  }
}

export function joined(parts: readonly ModuleData[]): ModuleData {
  const all: OpenData = { groups: [], stamps: [] };
  for (const part of parts) append(all, part);
  return all;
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
    stamps: others.flatMap(({ stamps }) => stamps.map(([name, value]): Stamp => [name, value, 1])),
  };
}

/** Is the same for two modules with the same records. */
export function recordsAsText({ groups }: ModuleData): string {
  return JSON.stringify(groups.map((it) => [it.owner, it.path, it.suffix, it.layer, it.data]));
}

export function haveSameRecords(a: readonly ModuleData[], b: readonly ModuleData[]): boolean {
  // Most modules are in both lists as the same object.
  const onlyIn = (one: typeof a, other: ReadonlySet<ModuleData>): string[] =>
    one.filter((it) => it.groups.length > 0 && !other.has(it)).map(recordsAsText);
  return a === b || `${onlyIn(a, new Set(b)).sort()}` === `${onlyIn(b, new Set(a)).sort()}`;
}

/** The value of each stamp, or an empty text if these modules have several. */
export function versionsIn(data: readonly ModuleData[]): Map<string, string> {
  const values = new Map<string, string>();
  for (const { stamps } of data)
    for (const [name, value] of stamps)
      values.set(name, (values.get(name) ?? value) === value ? value : '');
  return values;
}
