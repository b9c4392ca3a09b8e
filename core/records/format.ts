/** Module data as the JSON that caches hold. Its field names are fixed by the format. */
import type { ModuleData, RecordGroup, Stamp } from './module-data';

/** Raise it with any change to `StoredData`: a module with another format is built anew. */
export const FORMAT = 1;

/** No stamp of this name is ever current. */
export const UNKNOWN_FORMAT = 'unknown format';

interface StoredGroup extends Omit<RecordGroup, 'data'> {
  readonly calls: { readonly slot: string; readonly data: string[] }[];
}

export interface StoredData {
  readonly format: number;
  readonly parcels: StoredGroup[];
  readonly stamps: Stamp[];
}

export function emptyStored(): StoredData {
  return { format: FORMAT, parcels: [], stamps: [] };
}

/** An instance's own records go after those that it has made of the module before. */
export function addTo({ parcels: stored, stamps }: StoredData, more: ModuleData): void {
  for (const { data, ...group } of more.groups) {
    const earlier =
      !group.isAdopted && stored.find((it) => !it.isAdopted && it.owner === group.owner);
    if (earlier) for (const json of data) earlier.calls.at(-1)!.data.push(json);
    else stored.push({ ...group, calls: [{ slot: '', data: [...data] }] });
  }
  for (const stamp of more.stamps) {
    if (!stamps.some(([name, value]) => name === stamp[0] && value === stamp[1]))
      stamps.push(stamp);
  }
}

export function fromStored({ format, parcels: stored, stamps }: StoredData): ModuleData {
  if (format !== FORMAT) return { groups: [], stamps: [[UNKNOWN_FORMAT, '']] };
  const groups = stored.map(({ owner, path, suffix, layer, calls, isAdopted }) => {
    const data = calls.length === 1 ? calls[0]!.data : calls.flatMap((call) => call.data);
    return { owner, path, suffix, layer, data, isAdopted };
  });
  return { groups, stamps };
}
