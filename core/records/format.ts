/** Module data as the JSON that caches hold. Its field names are fixed by the format. */
import type { ModuleData, OpenData, RecordGroup, Stamp } from './module-data';

/** Raise it with any change to how module data is stored: old caches are then built anew. */
export const FORMAT = 1;

/** No stamp of this name is ever current. */
export const UNKNOWN_FORMAT = 'unknown format';

interface StoredGroup extends Omit<RecordGroup, 'data' | 'isAdopted'> {
  readonly calls: readonly { readonly slot: string; readonly data: readonly string[] }[];
  readonly isAdopted?: true;
}

export interface StoredData {
  readonly format: number;
  readonly parcels: readonly StoredGroup[];
  readonly stamps: readonly Stamp[];
}

export function toStored({ groups, stamps }: ModuleData): StoredData {
  const stored = groups.map(({ owner, path, suffix, layer, data, isAdopted }) => {
    return {
      owner,
      path,
      suffix,
      layer,
      calls: [{ slot: '', data }],
      isAdopted: isAdopted || undefined,
    };
  });
  return { format: FORMAT, parcels: stored, stamps };
}

/** The result shares its lists with the argument. */
export function fromStored({ format, parcels: stored, stamps }: StoredData): OpenData {
  if (format !== FORMAT) return { groups: [], stamps: [[UNKNOWN_FORMAT, '']] };
  const groups = stored.map(({ owner, path, suffix, layer, calls, isAdopted = false }) => {
    const data = calls.length === 1 ? calls[0]!.data : calls.flatMap((call) => call.data);
    return { owner, path, suffix, layer, data, isAdopted };
  });
  return { groups, stamps } as OpenData;
}
