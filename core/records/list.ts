import { rankOf } from '../helpers/separators';
import { compareText } from '../helpers/values';
import type { ModuleData, RecordGroup } from './module-data';
import { fromStoredPath } from './paths';
import type { ModuleRecord } from './types';

const BATCH_LENGTH = 1e6;
/** Beyond this, sorting the whole list is quicker. */
const MOST_TO_INSERT = 100;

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
    if (added.length <= MOST_TO_INSERT) for (const placed of added) insert(list, placed);
    else {
      for (const placed of added) list.push(placed);
      list.sort(compare);
    }
    this.#lastSorted.set(owner, list);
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

function insert(sorted: Placed[], placed: Placed): void {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (compare(sorted[middle]!, placed) <= 0) low = middle + 1;
    else high = middle;
  }
  sorted.splice(low, 0, placed);
}

/** Parses many records at a time, which is several times as fast as one by one. */
function parse(found: readonly Placed[]): ModuleRecord<never>[] {
  const records: { resource: string; data: never }[] = [];
  let [texts, length] = [[] as string[], 0];
  const flush = (): void => {
    const values = JSON.parse(`[${texts.join()}]`) as never[];
    const start = records.length - values.length;
    values.forEach((value, index) => (records[start + index]!.data = value));
    [texts, length] = [[], 0];
  };
  for (const { resource, group } of found) {
    for (const json of group.data) {
      records.push({ resource, data: undefined as never });
      texts.push(json);
      if ((length += json.length) > BATCH_LENGTH) flush();
    }
  }
  flush();
  return records;
}
