/** Once all modules are built: builds again those whose stamps are outdated, until none is. */
import { problem } from './helpers/errors';
import type { HostCompilation } from './bundler/host';
import type { Cargo, Stamp } from './records/module-data';
import { splitByOrigin } from './virtual/origins';
import type { Hub } from './compiler-state';
import type { VirtualSource } from './virtual/source';

const MOST_ROUNDS = 20;

type Carried = ReadonlyMap<string, Cargo>;

/** Returns the cargo of the build's modules in their final state. */
export async function settle(hub: Hub, compilation: HostCompilation): Promise<Carried> {
  const { tracker } = hub.store!;
  /** Modules that a rebuild did not bring up to date. */
  const stuck = new Set<string>();
  let rebuilt = new Set<string>();

  for (let round = 0; ; round++) {
    const carried = tracker.survey(compilation);
    const stamped: [string, Cargo][] = [];
    carried.forEach((cargo, id) => cargo.stamps.length > 0 && stamped.push([id, cargo]));
    const isOutdated = ({ stamps }: Cargo): boolean => stamps.some((it) => hub.isOutdated(it));
    for (const [id, cargo] of stamped) if (rebuilt.has(id) && isOutdated(cargo)) stuck.add(id);

    const sources = await generate(hub, compilation, carried, round === 0);
    const outdated = stamped.filter(([id, cargo]) => isOutdated(cargo) && !stuck.has(id));
    if (outdated.length === 0 || round === MOST_ROUNDS) {
      publish(compilation, sources);
      const beyondReach = [...stuck]
        .flatMap((id) => carried.get(id) ?? [])
        .concat(hub.store!.ofChildren(compilation, carried));
      for (const stamp of outdatedIn(hub, beyondReach)) reportStuck(hub, compilation, stamp);
      const restless = outdated.map(([, cargo]) => cargo);
      for (const stamp of outdatedIn(hub, restless)) reportRestless(hub, compilation, stamp);
      return carried;
    }

    rebuilt = new Set(outdated.map(([id]) => id));
    const modules = [...rebuilt].map((id) => tracker.find(compilation, id));
    await Promise.all(modules.map((module) => tracker.rebuild(compilation, module)));
  }
}

/** Brings the code of the virtual modules that the build uses up to date, and returns them. */
async function generate(
  hub: Hub,
  compilation: HostCompilation,
  carried: Carried,
  isFirstRound: boolean,
): Promise<VirtualSource[]> {
  const { sources } = hub.virtuals;
  if (sources.size === 0) return [];
  const ofChildren = hub.store!.ofChildren(compilation, carried);
  const all = [...carried.values(), ...ofChildren];
  const names = new Set(all.flatMap(({ stamps }) => stamps.map(([name]) => name)));
  const used = [...sources].filter(([path]) => names.has(path)).map(([, source]) => source);
  for (const source of used) await source.probe();

  const derived = used.filter((source) => source.isDerived);
  if (derived.length === 0) return used;
  const isDerived = ([name]: Stamp): boolean => sources.get(name)?.isDerived === true;
  const holders = [...carried].filter(([, cargo]) => cargo.stamps.some(isDerived));
  const { independent, basis } = splitByOrigin(
    compilation,
    carried,
    new Set(holders.map(([id]) => hub.store!.tracker.find(compilation, id))),
  );
  // Modules that only a virtual module imports could keep each other in the build for ever. So if
  // anything has changed, begin without them, as a clean build does.
  const beginsAnew =
    isFirstRound &&
    holders.some(([, { stamps }]) =>
      stamps.some((stamp) => isDerived(stamp) && !stamp[1].endsWith(`-${basis}`)),
    );
  const cargoes = beginsAnew ? [...independent, ...ofChildren] : all;
  // What begins anew has not settled, whatever records the next round finds.
  const label = beginsAnew && basis ? 'anew' : basis;
  for (const source of derived) await source.derive(cargoes, label);
  return used;
}

function publish(compilation: HostCompilation, sources: readonly VirtualSource[]): void {
  const watched = {
    file: compilation.fileDependencies,
    folder: compilation.contextDependencies,
    missing: compilation.missingDependencies,
  };
  for (const { generated } of sources) {
    for (const { path, kind } of generated!.dependencies) watched[kind].add(path);
    if (generated!.error) compilation.errors.push(generated!.error);
  }
}

function outdatedIn(hub: Hub, cargoes: readonly Cargo[]): Set<string> {
  const stamps = cargoes.flatMap((cargo) => cargo.stamps.filter((it) => hub.isOutdated(it)));
  return new Set(stamps.map(([name]) => name));
}

function reportStuck(hub: Hub, compilation: HostCompilation, stamp: string): void {
  const source = hub.virtuals.sources.get(stamp);
  if (source?.isDerived) {
    const detail =
      `"${source.id}" derives from records, but a child compiler or importModule() needs it ` +
      'before they are known. Import it from ordinary modules only, or do not read "records".';
    return void compilation.errors.push(problem(source.member.name, detail));
  }
  const member = source?.member ?? [...hub.members.values()].find((it) => it.keyName === stamp);
  const detail =
    `${source ? `"${source.id}"` : 'cacheKey()'} has changed, but another plugin keeps modules ` +
    'that depend on it in a cache of its own. Save their files again, or restart the build.';
  compilation.warnings.push(problem(member?.name ?? 'Ploadin', detail));
}

function reportRestless(hub: Hub, compilation: HostCompilation, stamp: string): void {
  const source = hub.virtuals.sources.get(stamp);
  if (!source) return;
  const detail =
    `"${source.id}" has not settled after ${MOST_ROUNDS} rounds. Its code must be the same for ` +
    'the same records, and must stop importing modules that record more.';
  compilation.errors.push(problem(source.member.name, detail));
}
