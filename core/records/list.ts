import { sep } from 'node:path';
import { compareText } from '../helpers/values';
import type { ModuleData, RecordGroup } from './module-data';
import { fromStoredPath } from './paths';
import type { ModuleRecord } from './types';

const BATCH_LENGTH = 1e6;

interface Placed {
  readonly resource: string;
  /** The resource with slashes, so that the order is the same on Windows. */
  readonly rank: string;
  readonly group: RecordGroup;
  /** The last sorted list that it was found for. */
  list?: object;
}

/**
 * Lists one instance's records. Each call gives new objects, which the caller may change. What it
 * remembers makes it quicker, and never changes a result.
 */
export class RecordLister {
  readonly #placed = new WeakMap<RecordGroup, Placed>();
  readonly #lastSorted = new Map<string, Placed[]>();

  constructor(private readonly context: string) {}

  resourceOf(group: RecordGroup): string {
    return this.#place(group).resource;
  }

  /** Orders groups by resource. */
  readonly compare = (a: RecordGroup, b: RecordGroup): number =>
    compare(this.#place(a), this.#place(b));

  /** Sorted by resource, then in call order. */
  sorted(modules: readonly ModuleData[], owner: string): ModuleRecord<never>[] {
    const found: Placed[] = [];
    for (const { groups } of modules) {
      for (const group of groups) if (group.owner === owner) found.push(this.#place(group));
    }
    // Starts from the last order, since a watch build adds few records.
    const last = this.#lastSorted.get(owner) ?? [];
    const list: Placed[] = [];
    const added: Placed[] = [];
    for (const placed of withoutRepeats(found)) {
      if (placed.list !== last) added.push(placed);
      placed.list = list;
    }
    for (const placed of last) {
      if (placed.list === list) list.push(placed);
      else placed.list = undefined;
    }
    for (const placed of added) list.push(placed);
    this.#lastSorted.set(owner, list.sort(compare));
    return parse(list);
  }

  /** In the order of the groups. */
  inOrder(groups: readonly RecordGroup[], owner: string): ModuleRecord<never>[] {
    const own = groups.filter((group) => group.owner === owner);
    return parse(withoutRepeats(own.map((group) => this.#place(group))));
  }

  #place(group: RecordGroup): Placed {
    let placed = this.#placed.get(group);
    if (!placed) {
      const resource = fromStoredPath(this.context, group.path) + group.suffix;
      placed = { resource, rank: rankOf(resource), group };
      this.#placed.set(group, placed);
    }
    return placed;
  }
}

function rankOf(resource: string): string {
  return sep === '/' ? resource : resource.replace(/^[a-z]:(?=\\)/i, '').replaceAll(sep, '/');
}

/** Leaves out adopted groups that repeat another: one module can be built for many. */
function withoutRepeats(found: Placed[]): Placed[] {
  if (!found.some(({ group }) => group.isAdopted)) return found;
  const seen = new Set(found.filter(({ group }) => !group.isAdopted).map(identityOf));
  return found.filter((it) => !it.group.isAdopted || seen.size < seen.add(identityOf(it)).size);
}

function identityOf({ resource, group }: Placed): string {
  return [resource, group.layer, ...group.data].join('\0');
}

// One resource can be several modules, and their order must not depend on which was built first.
function compare(a: Placed, b: Placed): number {
  return compareText(a.rank, b.rank) || compareText(identityOf(a), identityOf(b));
}

/** Parses many records at a time, which is several times as fast as one by one. */
function parse(found: readonly Placed[]): ModuleRecord<never>[] {
  const records: ModuleRecord<never>[] = [];
  let resources: string[] = [];
  let batch = '';
  const flush = (): void => {
    const values = JSON.parse(`[${batch.slice(1)}]`) as never[];
    resources.forEach((resource, index) => records.push({ resource, data: values[index]! }));
    [resources, batch] = [[], ''];
  };
  for (const { resource, group } of found) {
    for (const json of group.data) {
      resources.push(resource);
      batch += `,${json}`;
      if (batch.length > BATCH_LENGTH) flush();
    }
  }
  flush();
  return records;
}
