/** Once all modules are built: builds again those whose stamps are outdated, until none is. */
import type { HostCompilation } from './bundler/host';
import { problem } from './helpers/errors';
import type { Cargo, Stamp } from './records/module-data';
import type { Stamps } from './records/stamps';
import type { RecordStore } from './records/store';
import { splitByOrigin } from './virtual/origins';
import type { VirtualSource } from './virtual/source';

interface Parts {
  readonly store: RecordStore;
  readonly stamps: Stamps;
  /** By the name of their stamp. */
  readonly virtuals: ReadonlyMap<string, VirtualSource>;
}

const MOST_ROUNDS = 20;

type Carried = ReadonlyMap<string, Cargo>;

/** Returns the cargo of the build's modules in their final state. */
export async function settle(compilation: HostCompilation, parts: Parts): Promise<Carried> {
  const { tracker } = parts.store;
  /** Modules that a rebuild did not bring up to date. */
  const stuck = new Set<string>();
  let rebuilt = new Set<string>();

  for (let round = 0; ; round++) {
    const carried = tracker.survey(compilation);
    const stamped: [string, Cargo][] = [];
    carried.forEach((cargo, id) => cargo.stamps.length > 0 && stamped.push([id, cargo]));
    const isOutdated = (cargo: Cargo): boolean => parts.stamps.outdatedIn(cargo).length > 0;
    for (const [id, cargo] of stamped) if (rebuilt.has(id) && isOutdated(cargo)) stuck.add(id);

    const sources = await generate(parts, compilation, carried, round === 0);
    const outdated = stamped.filter(([id, cargo]) => isOutdated(cargo) && !stuck.has(id));
    if (outdated.length === 0 || round === MOST_ROUNDS) {
      publish(compilation, sources);
      const beyondReach = [...stuck]
        .flatMap((id) => carried.get(id) ?? [])
        .concat(parts.store.ofChildren(compilation, carried));
      for (const stamp of outdatedIn(parts, beyondReach)) reportStuck(parts, compilation, stamp);
      const restless = outdated.map(([, cargo]) => cargo);
      for (const stamp of outdatedIn(parts, restless)) reportRestless(parts, compilation, stamp);
      return carried;
    }

    rebuilt = new Set(outdated.map(([id]) => id));
    const modules = [...rebuilt].map((id) => tracker.find(compilation, id));
    await Promise.all(modules.map((module) => tracker.rebuild(compilation, module)));
  }
}

/** Brings the code of the virtual modules that the build uses up to date, and returns them. */
async function generate(
  parts: Parts,
  compilation: HostCompilation,
  carried: Carried,
  isFirstRound: boolean,
): Promise<VirtualSource[]> {
  const sources = parts.virtuals;
  if (sources.size === 0) return [];
  const ofChildren = parts.store.ofChildren(compilation, carried);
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
    new Set(holders.map(([id]) => parts.store.tracker.find(compilation, id))),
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

function outdatedIn(parts: Parts, cargoes: readonly Cargo[]): Set<string> {
  return new Set(cargoes.flatMap((cargo) => parts.stamps.outdatedIn(cargo)));
}

function reportStuck(parts: Parts, compilation: HostCompilation, stamp: string): void {
  const source = parts.virtuals.get(stamp);
  if (source?.isDerived) {
    const detail =
      `"${source.id}" derives from records, but a child compiler or importModule() needs it ` +
      'before they are known. Import it from ordinary modules only, or do not read "records".';
    return void compilation.errors.push(problem(source.plugin, detail));
  }
  const { plugin = 'Ploadin', label = 'The format of records' } =
    parts.stamps.sourceOf(stamp) ?? {};
  const detail =
    `${label} has changed, but another plugin keeps modules ` +
    'that depend on it in a cache of its own. Save their files again, or restart the build.';
  compilation.warnings.push(problem(plugin, detail));
}

function reportRestless(parts: Parts, compilation: HostCompilation, stamp: string): void {
  const source = parts.virtuals.get(stamp);
  if (!source) return;
  const detail =
    `"${source.id}" has not settled after ${MOST_ROUNDS} rounds. Its code must be the same for ` +
    'the same records, and must stop importing modules that record more.';
  compilation.errors.push(problem(source.plugin, detail));
}
