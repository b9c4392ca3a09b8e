/** Once all modules are built: builds again those whose stamps are outdated, until none is. */
import { watchAll } from '../bundler/dependencies';
import { FIRST, LAST } from '../bundler/hooks';
import type { HostCompilation, HostCompiler } from '../bundler/host';
import { problem } from '../helpers/errors';
import type { Peer } from '../coordinator/peer';
import { needsAnotherRound } from '../coordinator/rest';
import type { ModuleData } from '../records/module-data';
import type { Inputs } from '../inputs/inputs';
import type { RecordStore } from '../records/store';
import { generateCode, sourcesUsedBy } from '../virtual/derive';
import type { VirtualSource } from '../virtual/source';

const MOST_ROUNDS = 20;

interface Parts {
  readonly store: RecordStore;
  readonly peer: Peer;
  readonly inputs: Inputs;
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
  /** How many times modules have been rebuilt. */
  readonly rounds: number;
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
    let last = isSame ? before : await rebuildInRounds(made, parts);
    while (last.stillChanging.length === 0 && (await needsAnotherRound(parts.peer)))
      last = await rebuildInRounds(made, parts, last);
    report(made, last, parts);
  });
}

/**
 * A child compiler may have a cache of its own. Derived modules can be updated there only if it starts
 * after its parent's records are final. The parent has then reported its virtual modules already.
 */
async function refreshChild(
  child: HostCompilation,
  { store, inputs, virtualOf }: Parts,
): Promise<void> {
  const parent = child.compiler.parentCompilation!;
  const isLate = store.isSealed(parent);
  const rebuilt = new Set<string>();
  for (;;) {
    const collected = store.collectModuleData(child);
    const used = await sourcesUsedBy(collected, virtualOf);
    for (const source of used.filter((it) => isLate && !it.generated))
      (await source.derive(store.dataOfBuild(parent), false))('');
    const canBeMended = (data: ModuleData): boolean =>
      inputs.outdatedIn(data).some((name) => isLate || !virtualOf(name)?.isDerived);
    const next = store
      .modulesWith(child, collected.filter(canBeMended))
      .filter((it) => !rebuilt.has(it.identifier()));
    if (next.length === 0) return isLate ? reportSources(child, used) : undefined;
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
  { store, peer, inputs, virtualOf }: Parts,
  earlier?: LastRound,
): Promise<LastRound> {
  const { tracker } = store;
  const stuck = new Set<string>();
  let rebuilt = new Set<string>();

  for (let round = earlier?.rounds ?? 0; ; round++) {
    const collected = store.collectModuleData(compilation);
    const findOutdated = () =>
      store.modulesWith(
        compilation,
        collected.filter((data) => inputs.isOutdated(data)),
      );
    for (const module of rebuilt.size > 0 ? findOutdated() : []) {
      if (rebuilt.has(module.identifier())) stuck.add(module.identifier());
    }

    const { used, isReset } = await generateCode(virtualOf, {
      compilation,
      store,
      peer,
      collected,
      isFirst: !earlier && round === 0,
    });
    const outdated = findOutdated();
    const next = outdated.filter((module) => !stuck.has(module.identifier()));
    if ((next.length === 0 && !isReset) || round >= MOST_ROUNDS) {
      const dataOf = (modules: typeof outdated) => modules.map((it) => tracker.dataOf(it)!);
      const beyondReach = outdated.filter((module) => stuck.has(module.identifier()));
      const all = collected.concat(store.children.dataOf(compilation));
      return { all, used, stuck: dataOf(beyondReach), stillChanging: dataOf(next), rounds: round };
    }
    rebuilt = new Set(next.map((module) => module.identifier()));
    if (next.length > 0) await tracker.rebuild(compilation, next);
  }
}

/** Gives a build the dependencies and the errors of its virtual modules. */
function reportSources(compilation: HostCompilation, used: readonly VirtualSource[]): void {
  for (const { generated } of used) {
    watchAll(compilation, generated!.dependencies);
    if (generated!.error) compilation.errors.push(generated!.error);
  }
}

/** Also says what is still outdated. */
function report(compilation: HostCompilation, lastRound: LastRound, parts: Parts): void {
  reportSources(compilation, lastRound.used);
  const outdatedIn = (all: readonly ModuleData[]): Set<string> =>
    new Set(all.flatMap((data) => parts.inputs.outdatedIn(data)));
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
  const { plugin = 'Ploadin', label = 'The format of records' } = parts.inputs.named(name) ?? {};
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
