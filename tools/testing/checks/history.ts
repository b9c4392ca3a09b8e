/** The thorough way to check edits: each kind by itself, against a clean build of its own. */
import type { Change, State, Step } from '../edits/changes';
import { dataOf, halfOfModules, type Edits } from '../edits/invent';
import type { Outcome } from '../session/outcome';
import { buildable } from './buildable';
import type { Driver } from './driver';

/** An edit, and what a clean build gives after it. */
export interface Checkpoint {
  readonly step: Step;
  /** None where the files are the originals again. */
  readonly expected?: Outcome;
}

/** The states that an author has asked for, or else the kit's own edits. */
export type Script = readonly State[] | Edits;

/** The edits for a watcher. Of the kit's own, only those after which the project still builds. */
export async function planHistory(
  driver: Driver,
  reference: Outcome,
  script: Script,
): Promise<Checkpoint[]> {
  const history: Checkpoint[] = [];
  const now = (): State => history.at(-1)?.step.to ?? [];
  const add = (to: State, expected?: Outcome): unknown =>
    history.push({ step: { number: history.length + 1, from: now(), to }, expected });
  if (!('leaves' in script)) {
    for (const state of script) add(state, await driver.clean(state, 'watch'));
    return history;
  }

  const { droppedLeaves, watched, deletions, leaves, importers } = script;
  const unwatched = [...script.unwatched, ...script.additions];
  // By themselves, since a tool that makes CSS from scripts starts anew when they change.
  const stylesheets = [...script.stylesheets, ...script.droppedStylesheets];
  for (const round of [
    droppedLeaves,
    watched,
    unwatched,
    deletions,
    leaves,
    importers,
    stylesheets,
  ]) {
    const before = now();
    const build = (changes: readonly Change[]) => driver.clean([...before, ...changes], 'watch');
    const built = await buildable(round, reference, build, 'halve');
    if (!built) continue;
    add([...before, ...built.changes], built.outcome);
    if (round === droppedLeaves) add(before);
  }
  return history;
}

/** Edits to make between two builds, each from the original files. They leave modules in the cache. */
export async function* planRestarts(
  driver: Driver,
  reference: Outcome,
  script: Script,
): AsyncGenerator<Required<Checkpoint>> {
  const build = (state: State): Promise<Outcome> => driver.clean(state, 'run');
  const restart = (to: State, expected: Outcome) => ({
    step: { number: 1, from: [], to },
    expected,
  });
  if (!('leaves' in script)) {
    const to = script.at(-1);
    if (to) yield restart(to, await build(to));
    return;
  }

  // Data by itself, since a module that is built again also reads again what it has not declared.
  for (const round of [dataOf(script), script.atStart, halfOfModules(script)]) {
    const built = await buildable(round, reference, build, 'halve');
    if (built) yield restart(built.changes, built.outcome);
  }
}
