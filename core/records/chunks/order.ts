import type {
  NativeChunk,
  NativeChunkGroup,
  NativeCompilation,
  NativeModule,
} from '../../bundler/native';
import { compareText } from '../../helpers/values';
import { ranksOfInlined, type Rank, type Uses } from './inlined';

interface Contents {
  readonly members: readonly NativeModule[];
  /** Whether a member is wanted in the result. */
  matters(module: NativeModule): boolean;
  readonly inlined: Uses;
}

/**
 * A chunk's modules in an order that suits each entry and each `import()` that loads it. Where those
 * disagree, entries win in the order of the config. The bundler's own order of them varies.
 */
export function inImportOrder(
  compilation: NativeCompilation,
  chunk: NativeChunk,
  { members, matters, inlined }: Contents,
): NativeModule[] {
  const wanted = members.filter(matters);
  const users = members.filter((module) => inlined.has(module));
  const orderIn = (group: NativeChunkGroup): NativeModule[] => {
    const has = (module: NativeModule): boolean => group.getModulePostOrderIndex(module) != null;
    const ranked = wanted
      .filter(has)
      .map((module): [NativeModule, Rank] => [
        module,
        [group.getModulePostOrderIndex(module)!, 0, 0],
      ])
      .concat(
        users.filter(has).flatMap((it) => ranksOfInlined(compilation, group, it, inlined.get(it)!)),
      )
      .sort(([, a], [, b]) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2]);
    return [...new Set(ranked.map(([module]) => module))];
  };

  const entries = [...compilation.entrypoints.keys()];
  const orders = Array.from(chunk.groupsIterable, (group) => {
    const modules = orderIn(group);
    const entry = entries.indexOf(group.name ?? '');
    return { modules, entry: entry < 0 ? entries.length : entry };
  });
  const textOf = (modules: NativeModule[]): string =>
    modules.map((it) => it.identifier()).join('\0');
  orders.sort((a, b) => a.entry - b.entry || compareText(textOf(a.modules), textOf(b.modules)));

  const merged = merge(orders.map(({ modules }) => modules));
  const unplaced = wanted.filter((module) => !merged.has(module));
  return [...merged, ...unplaced.sort((a, b) => compareText(a.identifier(), b.identifier()))];
}

/** Takes, again and again, the first list's head that has nothing before it in any list. */
function merge<Item>(lists: readonly Item[][]): Set<Item> {
  const merged = new Set<Item>();
  let queues = lists.map((list) => ({ list, all: new Set(list), at: 0 }));
  while ((queues = queues.filter(({ list, at }) => at < list.length)).length > 0) {
    const heads = queues.map(({ list, at }) => list[at]!);
    const isFree = (item: Item): boolean =>
      queues.every(({ all }, index) => heads[index] === item || !all.has(item));
    merged.add(heads.find(isFree) ?? heads[0]!);
    for (const queue of queues) while (merged.has(queue.list[queue.at]!)) queue.at++;
  }
  return merged;
}
