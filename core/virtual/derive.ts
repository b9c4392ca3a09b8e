import type { HostCompilation } from '../bundler/host';
import { digest } from '../helpers/digest';
import type { ModuleData, Stamp } from '../records/module-data';
import type { RecordStore } from '../records/store';
import { broughtInBy } from './origins';
import type { VirtualSource } from './source';

interface Round {
  readonly compilation: HostCompilation;
  readonly store: Pick<RecordStore, 'children' | 'tracker' | 'modulesWith'>;
  /** The data of the compilation's modules. */
  readonly collected: readonly ModuleData[];
  readonly isFirst: boolean;
}

/**
 * Brings the code of the virtual modules that a build uses up to date, and returns them.
 *
 * Modules that only a derived module imports can keep each other in the build for ever. So where
 * there are any, its version ends in a hash of the records. If that has changed since the last
 * build, it begins without them, as in a clean build.
 */
export async function generateCode(
  sourceOf: (stampName: string) => VirtualSource | undefined,
  { compilation, store, collected, isFirst }: Round,
): Promise<VirtualSource[]> {
  const ofChildren = store.children.dataOf(compilation);
  const all = collected.concat(ofChildren);
  const names = new Set<string>();
  for (const { stamps } of all) for (const [name] of stamps) names.add(name);
  const used = [...names].sort().flatMap((name) => sourceOf(name) ?? []);
  await Promise.all(used.map((source) => source.current()));

  const derived = used.filter((source) => source.isDerived);
  if (derived.length === 0) return used;
  const isDerived = ([name]: Stamp): boolean => sourceOf(name)?.isDerived === true;
  const holders = collected.filter(({ stamps }) => stamps.some(isDerived));
  const dependent = new Set(
    broughtInBy(compilation, new Set(store.modulesWith(compilation, holders)))
      .map(store.tracker.dataOf)
      .filter((data) => data?.groups.length),
  );
  const hash = dependent.size > 0 ? hashOf(collected, dependent) : '';

  const isOfOtherRecords = (stamp: Stamp): boolean =>
    isDerived(stamp) && !stamp[1].endsWith(`-${hash}`);
  const beginsAnew = isFirst && hash && holders.some(({ stamps }) => stamps.some(isOfOtherRecords));
  const visible = beginsAnew ? all.filter((data) => !dependent.has(data)) : all;
  // What begins anew has not settled, whatever records the next round finds.
  await Promise.all(derived.map((source) => source.derive(visible, beginsAnew ? 'anew' : hash)));
  return used;
}

function hashOf(all: readonly ModuleData[], dependent: ReadonlySet<unknown>): string {
  const lines = all.flatMap((data) =>
    data.groups.map((it) =>
      JSON.stringify([dependent.has(data), it.owner, it.path, it.suffix, it.data]),
    ),
  );
  return digest(lines.sort().join());
}
