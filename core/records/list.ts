import { isAbsolute, relative, resolve, sep } from 'node:path';
import type { ModuleRecord } from './types';
import { compareText } from '../helpers/values';
import { dataOf, type Cargo, type Parcel } from './module-data';

const BATCH_LENGTH = 1e6;

/** A module's path as a parcel stores it. */
export function toStoredPath(context: string, path: string): string {
  if (sep === '/' && path.startsWith(`${context}/`)) return `.${path.slice(context.length)}`;
  return isAbsolute(path) ? `./${relative(context, path).replaceAll(sep, '/')}` : path;
}

function resourceOf(context: string, { path, suffix }: Parcel): string {
  if (!path.startsWith('./')) return path + suffix;
  const isPlain = sep === '/' && path[2] !== '.' && !context.endsWith('/');
  return (isPlain ? context + path.slice(1) : resolve(context, path)) + suffix;
}

interface Placed {
  readonly resource: string;
  readonly parcel: Parcel;
  /** The last list that it was found for. */
  list?: object;
}

/** Lists one instance's records. Each call gives new objects, which the caller may change. */
export class RecordLister {
  readonly #placed = new WeakMap<Parcel, Placed>();
  readonly #lastSorted = new Map<string, Placed[]>();

  constructor(private readonly context: string) {}

  /** Sorted by resource, then in call order. */
  sorted(cargoes: Iterable<Cargo>, owner: string): ModuleRecord<never>[] {
    // Starts from the last order, since sorting is quick where few have moved.
    const last = this.#lastSorted.get(owner) ?? [];
    const list: Placed[] = [];
    const added: Placed[] = [];
    for (const placed of this.#find(cargoes, owner)) {
      if (placed.list !== last) added.push(placed);
      placed.list = list;
    }
    for (const placed of last) {
      if (placed.list === list) list.push(placed);
      else placed.list = undefined;
    }
    for (const placed of added) list.push(placed);
    this.#lastSorted.set(owner, list.sort(compare));
    return unpack(list);
  }

  /** In the order of the cargoes. */
  inOrder(cargoes: Iterable<Cargo>, owner: string): ModuleRecord<never>[] {
    return unpack(this.#find(cargoes, owner));
  }

  /** Leaves out adopted parcels that repeat another: one module can be built for many. */
  #find(cargoes: Iterable<Cargo>, owner: string): Placed[] {
    const found: Placed[] = [];
    let hasAdopted = false;
    for (const { parcels } of cargoes) {
      for (const parcel of parcels) {
        if (parcel.owner !== owner) continue;
        hasAdopted ||= parcel.isAdopted === true;
        let placed = this.#placed.get(parcel);
        if (!placed) {
          placed = { resource: resourceOf(this.context, parcel), parcel };
          this.#placed.set(parcel, placed);
        }
        found.push(placed);
      }
    }
    if (!hasAdopted) return found;
    const seen = new Set(found.filter(({ parcel }) => !parcel.isAdopted).map(identityOf));
    return found.filter((it) => !it.parcel.isAdopted || seen.size < seen.add(identityOf(it)).size);
  }
}

function identityOf({ resource, parcel }: Placed): string {
  return [resource, parcel.layer, ...dataOf(parcel)].join('\0');
}

// One resource can be several modules, and their order must not depend on which was built first.
function compare(a: Placed, b: Placed): number {
  return compareText(a.resource, b.resource) || compareText(identityOf(a), identityOf(b));
}

/** Parses many records at a time, which is several times as fast as one by one. */
function unpack(found: readonly Placed[]): ModuleRecord<never>[] {
  const records: ModuleRecord<never>[] = [];
  let resources: string[] = [];
  let batch = '';
  const flush = (): void => {
    const values = JSON.parse(`[${batch.slice(1)}]`) as never[];
    resources.forEach((resource, index) => records.push({ resource, data: values[index]! }));
    [resources, batch] = [[], ''];
  };
  for (const { resource, parcel } of found) {
    for (const { data } of parcel.calls) {
      for (const json of data) {
        resources.push(resource);
        batch += `,${json}`;
        if (batch.length > BATCH_LENGTH) flush();
      }
    }
  }
  flush();
  return records;
}
