/** Once all modules are built: builds again those whose stamps are outdated, until none is. */
import type { HostCompilation } from './bundler/host';
import { problem } from './helpers/errors';
import type { ModuleData } from './records/module-data';
import type { Stamps } from './records/stamps';
import type { RecordStore } from './records/store';
import { generateCode } from './virtual/derive';
import type { VirtualSource } from './virtual/source';

const MOST_ROUNDS = 20;

export interface SettleParts {
  readonly store: RecordStore;
  readonly stamps: Stamps;
  /** By the name of their stamp. */
  readonly virtuals: ReadonlyMap<string, VirtualSource>;
}

/** How settling has ended. */
export interface Settled {
  readonly surveyed: readonly ModuleData[];
  /** The virtual modules that the build uses. */
  readonly used: readonly VirtualSource[];
  /** What a rebuild does not bring up to date. */
  readonly stuck: readonly ModuleData[];
  /** What was still changing in the last round. */
  readonly unsettled: readonly ModuleData[];
}

export async function settle(
  compilation: HostCompilation,
  { store, stamps, virtuals }: SettleParts,
): Promise<Settled> {
  const { tracker } = store;
  const stuck = new Set<string>();
  let rebuilt = new Set<string>();

  for (let round = 0; ; round++) {
    const surveyed = store.survey(compilation);
    const findOutdated = () =>
      store.modulesWith(
        compilation,
        surveyed.filter((data) => stamps.isOutdated(data)),
      );
    for (const module of round > 0 ? findOutdated() : []) {
      if (rebuilt.has(module.identifier())) stuck.add(module.identifier());
    }

    const used = await generateCode(virtuals, {
      compilation,
      store,
      surveyed,
      isFirst: round === 0,
    });
    const outdated = findOutdated();
    const next = outdated.filter((module) => !stuck.has(module.identifier()));
    if (next.length === 0 || round === MOST_ROUNDS) {
      const dataOf = (modules: typeof outdated) => modules.map((it) => tracker.dataOf(it)!);
      const beyondReach = outdated.filter((module) => stuck.has(module.identifier()));
      return { surveyed, used, stuck: dataOf(beyondReach), unsettled: dataOf(next) };
    }
    rebuilt = new Set(next.map((module) => module.identifier()));
    await tracker.rebuild(compilation, next);
  }
}

/** Gives the build its virtual modules' dependencies and errors, and says what is still outdated. */
export function report(compilation: HostCompilation, settled: Settled, parts: SettleParts): void {
  const watched = {
    file: compilation.fileDependencies,
    folder: compilation.contextDependencies,
    missing: compilation.missingDependencies,
  };
  for (const { generated } of settled.used) {
    for (const { path, kind } of generated!.dependencies) watched[kind].add(path);
    if (generated!.error) compilation.errors.push(generated!.error);
  }

  const outdatedIn = (all: readonly ModuleData[]): Set<string> =>
    new Set(all.flatMap((data) => parts.stamps.outdatedIn(data)));
  for (const name of outdatedIn([...settled.stuck, ...parts.store.children.dataOf(compilation)])) {
    reportStuck(compilation, name, parts);
  }
  for (const name of outdatedIn(settled.unsettled)) {
    const source = parts.virtuals.get(name);
    if (!source) continue;
    const detail =
      `${source.label} has not settled after ${MOST_ROUNDS} rounds. Its code must be the same for ` +
      'the same records, and must stop importing modules that record more.';
    compilation.errors.push(problem(source.plugin, detail));
  }
}

function reportStuck(compilation: HostCompilation, name: string, parts: SettleParts): void {
  const { plugin = 'Ploadin', label = 'The format of records' } = parts.stamps.sourceOf(name) ?? {};
  if (parts.virtuals.get(name)?.isDerived) {
    const detail =
      `${label} derives from records, but a child compiler or importModule() needs it ` +
      'before they are known. Import it from ordinary modules only, or do not read "records".';
    return void compilation.errors.push(problem(plugin, detail));
  }
  const detail =
    `${label} has changed, but another plugin keeps modules that depend on it in a cache of its ` +
    'own. Save their files again, or restart the build.';
  compilation.warnings.push(problem(plugin, detail));
}
