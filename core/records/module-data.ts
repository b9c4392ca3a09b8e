/** What a module carries in its `buildInfo`, and so into the bundler's caches. Plain JSON. */
import type { HostModule } from '../bundler/host';

/** Raise it with any change to `Cargo`: a module with another format is built anew. */
export const CARGO_FORMAT = 1;

/** The records that one instance made of one module. */
export interface Parcel {
  readonly owner: string;
  /** Relative to the compiler's context and starting with a dot, or a virtual module's id. */
  readonly path: string;
  /** The resource's query and fragment. */
  readonly suffix: string;
  readonly layer: string;
  /** By call of a pitch or a loader, in order. As JSON text, which every cache returns unchanged. */
  readonly calls: { readonly slot: string; data: string[] }[];
  /** Made of a module that was built on behalf of the carrier, and may be carried by others too. */
  readonly isAdopted?: true;
}

/** Something that a result depends on besides files, and the value that it had. */
export type Stamp = readonly [name: string, value: string];

export interface Cargo {
  readonly format: number;
  readonly parcels: Parcel[];
  readonly stamps: Stamp[];
}

/** No stamp of this name is ever current. */
export const UNKNOWN_FORMAT = 'unknown format';

export function emptyCargo(): Cargo {
  return { format: CARGO_FORMAT, parcels: [], stamps: [] };
}

export function isEmpty({ parcels, stamps }: Cargo): boolean {
  return parcels.length + stamps.length === 0;
}

export function cargoOf(module: HostModule): Cargo | undefined {
  const cargo = module.buildInfo?.ploadin as Cargo | undefined;
  if (!cargo || cargo.format === CARGO_FORMAT) return cargo;
  return { ...emptyCargo(), stamps: [[UNKNOWN_FORMAT, '']] };
}

/** The cargo of a module that is being built, to add to. */
export function openCargo(module: HostModule): Cargo {
  return (module.buildInfo.ploadin ??= emptyCargo()) as Cargo;
}

export function dataOf({ calls }: Parcel): string[] {
  return calls.flatMap(({ data }) => data);
}

export function addStamp(cargo: Cargo, [name, value]: Stamp): void {
  if (cargo.stamps.some((stamp) => stamp[0] === name && stamp[1] === value)) return;
  cargo.stamps.push([name, value]);
}

/** Copies into `cargo` what modules that were built on its behalf carry. */
export function adopt(cargo: Cargo, others: Iterable<Cargo>): Cargo {
  for (const other of others) {
    for (const parcel of other.parcels) cargo.parcels.push({ ...parcel, isAdopted: true });
    for (const stamp of other.stamps) addStamp(cargo, stamp);
  }
  return cargo;
}
