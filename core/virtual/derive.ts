import type { HostCompilation } from '../bundler/host';
import type { Peer } from '../coordinator/peer';
import { Publication } from '../coordinator/publication';
import type { ModuleData, Stamp } from '../records/module-data';
import type { RecordStore } from '../records/store';
import { findDependents } from './dependents';
import type { VirtualSource } from './source';

interface Round {
  readonly compilation: HostCompilation;
  readonly store: Pick<RecordStore, 'children' | 'tracker' | 'modulesWith' | 'lister'>;
  readonly peer: Peer;
  /** The data of the compilation's modules. */
  readonly collected: readonly ModuleData[];
  readonly isFirst: boolean;
}

type SourceOf = (stampName: string) => VirtualSource | undefined;

/** The virtual modules that this data has stamps of, with their code if that needs no records. */
export async function sourcesUsedBy(
  all: readonly ModuleData[],
  sourceOf: SourceOf,
): Promise<VirtualSource[]> {
  const names = new Set<string>();
  for (const { stamps } of all) for (const [name] of stamps) names.add(name);
  const used = [...names].sort().flatMap((name) => sourceOf(name) ?? []);
  await Promise.all(used.map((source) => source.current()));
  return used;
}

/**
 * Brings the code of the virtual modules that a build uses up to date, and returns them.
 *
 * Dependent modules, which only a derived module imports, can keep each other in the build for ever.
 * So where there are any, its version ends in a hash of the records, and in one of the base records
 * that it read from other compilers. If either has changed since the last build, there is a reset: the
 * code is derived without the dependent modules, as in a clean build, and another round must follow.
 */
export async function generateCode(
  sourceOf: SourceOf,
  { compilation, store, peer, collected, isFirst }: Round,
): Promise<{ used: VirtualSource[]; isReset: boolean }> {
  const all = collected.concat(store.children.dataOf(compilation));
  const used = await sourcesUsedBy(all, sourceOf);
  const derived = used.filter((source) => source.isDerived);
  const isDerived = ([name]: Stamp): boolean => sourceOf(name)?.isDerived === true;
  const holders =
    derived.length > 0 ? collected.filter(({ stamps }) => stamps.some(isDerived)) : [];
  const dependents = findDependents(compilation, store, collected, holders);
  const ownHash = dependents.hash;
  const earlier = isFirst
    ? holders.flatMap(({ stamps }) => stamps.filter(isDerived).map(hashesIn))
    : [];
  const run = async (publication: Publication, visible: readonly ModuleData[]) => {
    peer.reads = [];
    peer.publish(publication, 'rounds');
    const results = await Promise.all(derived.map((source) => source.derive(visible, true)));
    const finish = (versionEnd: string): void => results.forEach((take) => take(versionEnd));
    return { finish, hashOfOthers: peer.endRound() };
  };

  const whole = new Publication(store.lister, all, dependents);
  const hasChanged = earlier.some(([own]) => own !== ownHash);
  if (hasChanged && !peer.isSameToReaders(whole)) peer.grounding.declareReset();
  if (!ownHash) peer.grounding.ground();
  if (!ownHash || (!hasChanged && peer.grounding.isGrounded)) {
    const { finish, hashOfOthers } = await run(whole, all);
    if (!ownHash || earlier.every(([, others]) => others === hashOfOthers)) {
      finish(hashOfOthers ? `${ownHash}.${hashOfOthers}` : ownHash);
      return { used, isReset: false };
    }
    peer.grounding.declareReset();
  }

  const base = all.filter((data) => !dependents.data.has(data));
  peer.grounding.ground();
  (await run(new Publication(store.lister, base), base)).finish('anew');
  return { used, isReset: true };
}

function hashesIn([, version]: Stamp): [own: string | undefined, others: string] {
  const [, own, others = ''] = /-(\w*)(?:\.(\w+))?$/.exec(version) ?? [];
  return [own, others];
}
