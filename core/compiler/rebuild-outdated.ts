/** Once all modules are built: builds again those whose stamps are outdated, until none is. */
import { watchAll } from '../bundler/dependencies';
import { FIRST, LAST } from '../bundler/hooks';
import type { NativeCompilation, NativeCompiler } from '../bundler/native';
import { problem } from '../helpers/errors';
import { versionsIn, type ModuleData } from '../records/module-data';
import type { VirtualSource } from '../virtual/source';
import { MOST_ROUNDS, Rounds, type Parts } from './rounds';

/** Runs before other plugins look at the modules, and again with those that they have added. */
export function rebuildOutdatedModules(compiler: NativeCompiler, parts: Parts): void {
  const running = new WeakMap<NativeCompilation, Rounds>();
  compiler.hooks.finishMake.tapPromise({ name: 'ploadin', stage: FIRST }, async (made) => {
    if (made.compiler.isChild()) return refreshChild(made, parts);
    await parts.store.children.whenKnown(made);
    running.set(made, new Rounds(made, parts));
    await running.get(made)!.firstPass();
  });
  compiler.hooks.finishMake.tapPromise({ name: 'ploadin', stage: LAST }, async (made) => {
    const rounds = running.get(made);
    if (!rounds) return;
    running.delete(made);
    await rounds.secondPass();
    report(made, rounds, parts);
  });
}

/**
 * A child compiler may have a cache of its own. Derived modules can be updated there only if it starts
 * after its parent's records are final. The parent has then reported its virtual modules already.
 */
async function refreshChild(
  child: NativeCompilation,
  { store, inputs, sources }: Parts,
): Promise<void> {
  const parent = child.compiler.parentCompilation!;
  const isLate = store.isSealed(parent);
  const rebuilt = new Set<string>();
  for (;;) {
    const collected = store.collectModuleData(child);
    const used = await sources.usedBy(collected);
    for (const source of used.filter((it) => isLate && !it.generated)) {
      const data = store.dataOfBuild(parent);
      await source.derive(data, [versionsIn(data).get(source.stampName)]);
    }
    await inputs.askedRules.ask(collected);
    const canBeMended = (data: ModuleData): boolean =>
      inputs.outdatedIn(data).some((name) => isLate || !sources.ofStamp(name)?.isDerived);
    const next = store
      .modulesWith(child, collected.filter(canBeMended))
      .filter((it) => !rebuilt.has(it.identifier()));
    if (next.length === 0) return isLate ? reportSources(child, used) : undefined;
    for (const module of next) rebuilt.add(module.identifier());
    await store.tracker.rebuild(child, next);
  }
}

/** Gives a build the dependencies and the errors of its virtual modules. */
function reportSources(compilation: NativeCompilation, used: readonly VirtualSource[]): void {
  for (const { generated } of used) {
    watchAll(compilation, generated!.dependencies);
    if (generated!.error) compilation.errors.push(generated!.error);
  }
}

/** Also says what is still outdated. */
function report(compilation: NativeCompilation, rounds: Rounds, parts: Parts): void {
  reportSources(compilation, rounds.used);
  const { askedRules } = parts.inputs;
  compilation.errors.push(...askedRules.errors.values());
  askedRules.errors.clear();
  const outdatedIn = (all: readonly ModuleData[]): Set<string> =>
    new Set(all.flatMap((data) => parts.inputs.outdatedIn(data)));
  for (const name of outdatedIn([...rounds.stuck, ...parts.store.children.dataOf(compilation)])) {
    reportStuck(compilation, name, parts);
  }
  for (const name of outdatedIn(rounds.stillChanging)) {
    const asked = askedRules.inputOf(name);
    if (asked) {
      const cause = `${asked.label} was still true after the module was built ${MOST_ROUNDS} times.`;
      compilation.errors.push(
        problem(asked.plugin, `${cause} Return false for a module that is up to date.`),
      );
    }
    const source = parts.sources.ofStamp(name);
    if (!source) continue;
    const detail =
      `The code of the virtual module ${source.label} still changed after ${MOST_ROUNDS} rounds. ` +
      'Remove timestamps and random values, and check whether its imports keep adding records.';
    compilation.errors.push(problem(source.plugin, detail));
  }
}

function reportStuck(compilation: NativeCompilation, name: string, parts: Parts): void {
  const { plugin = 'Ploadin', label = 'The format of records' } = parts.inputs.named(name) ?? {};
  if (parts.sources.ofStamp(name)?.isDerived) {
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
