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

interface Parts {
  readonly store: RecordStore;
  readonly stamps: Stamps;
  readonly virtualOf: (stampName: string) => VirtualSource | undefined;
}

/** The state after the last round. */
interface LastRound {
  /** The data of all modules, those of child compilers too. */
  readonly all: readonly ModuleData[];
  /** The virtual modules that the build uses. */
  readonly used: readonly VirtualSource[];
  /** What a rebuild does not bring up to date. */
  readonly stuck: readonly ModuleData[];
  /** What was still changing in the last round. */
  readonly stillChanging: readonly ModuleData[];
}

/** Runs before other plugins look at the modules, and again with those that they have added. */
export function rebuildOutdatedModules(compiler: HostCompiler, parts: Parts): void {
  const early = new WeakMap<HostCompilation, LastRound>();
  compiler.hooks.finishMake.tapPromise({ name: 'ploadin', stage: FIRST }, async (made) => {
    if (made.compiler.isChild()) return refreshChild(made, parts);
    await parts.store.children.whenKnown(made);
    early.set(made, await rebuildInRounds(made, parts));
  });
  compiler.hooks.finishMake.tapPromise({ name: 'ploadin', stage: LAST }, async (made) => {
    const before = early.get(made);
    if (!before) return;
    const isSame = haveSameItems(before.all, allData(made, parts.store));
    report(made, isSame ? before : await rebuildInRounds(made, parts), parts);
  });
}

/**
 * A child compiler may have a cache of its own. Derived modules can be updated there only if it starts
 * after its parent's records are final. The parent has then reported its virtual modules already.
 */
async function refreshChild(
  child: HostCompilation,
  { store, stamps, virtualOf }: Parts,
): Promise<void> {
  const rebuilt = new Set<string>();
  for (;;) {
    const collected = store.collectModuleData(child);
    const names = new Set(collected.flatMap((data) => data.stamps.map(([name]) => name)));
    await Promise.all(Array.from(names, (name) => virtualOf(name)?.current()));
    const canBeMended = (data: ModuleData): boolean =>
      stamps.outdatedIn(data).some((name) => !virtualOf(name)?.isDerived);
    const next = store
      .modulesWith(child, collected.filter(canBeMended))
      .filter((it) => !rebuilt.has(it.identifier()));
    if (next.length === 0) return;
    for (const module of next) rebuilt.add(module.identifier());
    await store.tracker.rebuild(child, next);
  }
}

function allData(compilation: HostCompilation, store: RecordStore): ModuleData[] {
  return store.collectModuleData(compilation).concat(store.children.dataOf(compilation));
}

function haveSameItems<Item>(a: readonly Item[], b: readonly Item[]): boolean {
  return a.length === b.length && new Set([...a, ...b]).size === a.length;
}

async function rebuildInRounds(
  compilation: HostCompilation,
  { store, stamps, virtualOf }: Parts,
): Promise<LastRound> {
  const { tracker } = store;
  const stuck = new Set<string>();
  let rebuilt = new Set<string>();

  for (let round = 0; ; round++) {
    const collected = store.collectModuleData(compilation);
    const findOutdated = () =>
      store.modulesWith(
        compilation,
        collected.filter((data) => stamps.isOutdated(data)),
      );
    for (const module of round > 0 ? findOutdated() : []) {
      if (rebuilt.has(module.identifier())) stuck.add(module.identifier());
    }

    const used = await generateCode(virtualOf, {
      compilation,
      store,
      collected,
      isFirst: round === 0,
    });
    const outdated = findOutdated();
    const next = outdated.filter((module) => !stuck.has(module.identifier()));
    if (next.length === 0 || round === MOST_ROUNDS) {
      const dataOf = (modules: typeof outdated) => modules.map((it) => tracker.dataOf(it)!);
      const beyondReach = outdated.filter((module) => stuck.has(module.identifier()));
      const all = collected.concat(store.children.dataOf(compilation));
      return { all, used, stuck: dataOf(beyondReach), stillChanging: dataOf(next) };
    }
    rebuilt = new Set(next.map((module) => module.identifier()));
    await tracker.rebuild(compilation, next);
  }
}

/** Gives the build its virtual modules' dependencies and errors, and says what is still outdated. */
function report(compilation: HostCompilation, lastRound: LastRound, parts: Parts): void {
  const watched = {
    file: compilation.fileDependencies,
    folder: compilation.contextDependencies,
    missing: compilation.missingDependencies,
  };
  for (const { generated } of lastRound.used) {
    for (const { path, kind } of generated!.dependencies) watched[kind].add(path);
    if (generated!.error) compilation.errors.push(generated!.error);
  }

  const outdatedIn = (all: readonly ModuleData[]): Set<string> =>
    new Set(all.flatMap((data) => parts.stamps.outdatedIn(data)));
  for (const name of outdatedIn([
    ...lastRound.stuck,
    ...parts.store.children.dataOf(compilation),
  ])) {
    reportStuck(compilation, name, parts);
  }
  for (const name of outdatedIn(lastRound.stillChanging)) {
    const source = parts.virtualOf(name);
    if (!source) continue;
    const detail =
      `The code of the virtual module ${source.label} still changed after ${MOST_ROUNDS} rounds. ` +
      'Remove timestamps and random values, and check whether its imports keep adding records.';
    compilation.errors.push(problem(source.plugin, detail));
  }
}

function reportStuck(compilation: HostCompilation, name: string, parts: Parts): void {
  const { plugin = 'Ploadin', label = 'The format of records' } = parts.stamps.sourceOf(name) ?? {};
  if (parts.virtualOf(name)?.isDerived) {
    const detail =
      `${label} derives from records, but a child compiler or importModule() needs it ` +
      'before the records are complete. Import it from ordinary modules only, or do not read "records".';
    return void compilation.errors.push(problem(plugin, detail));
  }
  const detail =
    `${label} has changed, but another plugin keeps modules that depend on it in a cache of its ` +
    'own. Save the files of those modules again, such as an HTML template, or restart the build.';
  compilation.warnings.push(problem(plugin, detail));
}
