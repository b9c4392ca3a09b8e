/** Once all modules are built: builds again those whose stamps are outdated, until none is. */
import { FIRST, LAST } from '../bundler/hooks';
import type { HostCompilation, HostCompiler } from '../bundler/host';
import { problem } from '../helpers/errors';
import type { ModuleData } from '../records/module-data';
import type { Stamps } from '../records/stamps';
import type { RecordStore } from '../records/store';
import { generateCode } from '../virtual/derive';
import type { VirtualSource } from '../virtual/source';

const MOST_ROUNDS = 20;

interface SettleParts {
  readonly store: RecordStore;
  readonly stamps: Stamps;
  readonly virtualOf: (stampName: string) => VirtualSource | undefined;
}

/** How settling has ended. */
interface Settled {
  /** The data of all modules, those of child compilers too. */
  readonly all: readonly ModuleData[];
  /** The virtual modules that the build uses. */
  readonly used: readonly VirtualSource[];
  /** What a rebuild does not bring up to date. */
  readonly stuck: readonly ModuleData[];
  /** What was still changing in the last round. */
  readonly unsettled: readonly ModuleData[];
}

/** Settles before other plugins look at the modules, and again with those that they have added. */
export function settleEachBuild(compiler: HostCompiler, parts: SettleParts): void {
  const early = new WeakMap<HostCompilation, Settled>();
  compiler.hooks.finishMake.tapPromise({ name: 'ploadin', stage: FIRST }, async (made) => {
    if (made.compiler.isChild()) return refreshChild(made, parts);
    await parts.store.children.whenKnown(made);
    early.set(made, await settle(made, parts));
  });
  compiler.hooks.finishMake.tapPromise({ name: 'ploadin', stage: LAST }, async (made) => {
    const before = early.get(made);
    if (!before) return;
    const isSame = haveSameItems(before.all, allData(made, parts.store));
    report(made, isSame ? before : await settle(made, parts), parts);
  });
}

/** A child compiler may have a cache of its own. What derives from records cannot be mended there. */
async function refreshChild(
  child: HostCompilation,
  { store, stamps, virtualOf }: SettleParts,
): Promise<void> {
  const rebuilt = new Set<string>();
  for (;;) {
    const surveyed = store.survey(child);
    const names = new Set(surveyed.flatMap((data) => data.stamps.map(([name]) => name)));
    await Promise.all(Array.from(names, (name) => virtualOf(name)?.current()));
    const canBeMended = (data: ModuleData): boolean =>
      stamps.outdatedIn(data).some((name) => !virtualOf(name)?.isDerived);
    const next = store
      .modulesWith(child, surveyed.filter(canBeMended))
      .filter((it) => !rebuilt.has(it.identifier()));
    if (next.length === 0) return;
    for (const module of next) rebuilt.add(module.identifier());
    await store.tracker.rebuild(child, next);
  }
}

function allData(compilation: HostCompilation, store: RecordStore): ModuleData[] {
  return store.survey(compilation).concat(store.children.dataOf(compilation));
}

function haveSameItems<Item>(a: readonly Item[], b: readonly Item[]): boolean {
  return a.length === b.length && new Set([...a, ...b]).size === a.length;
}

async function settle(
  compilation: HostCompilation,
  { store, stamps, virtualOf }: SettleParts,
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

    const used = await generateCode(virtualOf, {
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
      const all = surveyed.concat(store.children.dataOf(compilation));
      return { all, used, stuck: dataOf(beyondReach), unsettled: dataOf(next) };
    }
    rebuilt = new Set(next.map((module) => module.identifier()));
    await tracker.rebuild(compilation, next);
  }
}

/** Gives the build its virtual modules' dependencies and errors, and says what is still outdated. */
function report(compilation: HostCompilation, settled: Settled, parts: SettleParts): void {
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
    const source = parts.virtualOf(name);
    if (!source) continue;
    const detail =
      `${source.label} has not settled after ${MOST_ROUNDS} rounds. Its code must be the same for ` +
      'the same records, and must stop importing modules that record more.';
    compilation.errors.push(problem(source.plugin, detail));
  }
}

function reportStuck(compilation: HostCompilation, name: string, parts: SettleParts): void {
  const { plugin = 'Ploadin', label = 'The format of records' } = parts.stamps.sourceOf(name) ?? {};
  if (parts.virtualOf(name)?.isDerived) {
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
