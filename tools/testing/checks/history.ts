import { basename } from 'node:path';
import { findCandidates } from '../edits/candidates';
import { statesOf, type Change, type State, type Step } from '../edits/changes';
import { inventRounds, type Round } from '../edits/invent';
import type { Outcome } from '../session/outcome';
import type { Edit } from '../types';
import type { Player } from './compiler-player';

const MOST_TRIES = 3;

/** An edit, and what a new watcher gives after it. */
export interface Checkpoint {
  readonly step: Step;
  /** None where the files are the originals again. */
  readonly expected?: Outcome;
}

/** The author's edits, or else those of the kit's own after which the project still builds. */
export async function planHistory(
  player: Player,
  reference: Outcome,
  edits: readonly Edit[] | undefined,
): Promise<Checkpoint[]> {
  const history: Checkpoint[] = [];
  const now = (): State => history.at(-1)?.step.to ?? [];
  const add = (to: State, expected?: Outcome): unknown =>
    history.push({ step: { number: history.length + 1, from: now(), to }, expected });

  for (const state of statesOf(edits ?? [], player.stage.names)) {
    add(state, await player.clean(state, 'watch'));
  }
  for (const round of edits ? [] : roundsFor(player, reference)) {
    const before = now();
    let to = before;
    const built = await buildable(round.changes, reference, (changes) =>
      player.clean((to = [...before, ...changes]), 'watch'),
    );
    if (!built) continue;
    add(to, built.outcome);
    if (round.isUndone) add(before);
  }
  return history;
}

/** An edit to make between two builds, which leaves half of the modules in the cache. */
export async function planRestart(
  player: Player,
  reference: Outcome,
  edits: readonly Edit[] | undefined,
  history: readonly Checkpoint[],
): Promise<Required<Checkpoint> | undefined> {
  const build = (state: State): Promise<Outcome> => player.clean(state, 'run');
  if (edits) {
    const to = statesOf(edits, player.stage.names).at(-1);
    return to && { step: { number: 1, from: [], to }, expected: await build(to) };
  }
  const rounds =
    history.length > 0
      ? history.map(({ step }) => step.to)
      : roundsFor(player, reference).map((it) => it.changes);
  const changes = [...new Set(rounds.flat())].filter((it, index) => it.isToData || index % 2 === 0);
  const built = await buildable(changes, reference, build);
  return built && { step: { number: 1, from: [], to: built.changes }, expected: built.outcome };
}

function roundsFor({ stage }: Player, { survey }: Outcome): Round[] {
  stage.tidy();
  stage.set([]);
  const candidates = findCandidates(stage.workspace.folder, stage.sources(), survey!);
  return inventRounds(candidates, stage.original);
}

/** Leaves out the changes to files that errors name, or else half, until a build has none. */
async function buildable(
  given: readonly Change[],
  reference: Outcome,
  build: (changes: readonly Change[]) => Promise<Outcome>,
): Promise<{ changes: readonly Change[]; outcome: Outcome } | undefined> {
  let changes = given;
  for (let tries = 0; tries < MOST_TRIES && changes.length > 0; tries++) {
    const outcome = await build(changes);
    if (!outcome.end && outcome.errors.length <= reference.errors.length)
      return { changes, outcome };
    if (outcome.end === 'stuck') return undefined;
    const text = outcome.errors.join('\n');
    const byPath = changes.filter(({ file }) => !text.includes(file));
    const byName = changes.filter(({ file }) => !text.includes(basename(file)));
    const fewer = [byPath, byName].find((it) => it.length < changes.length);
    changes = fewer ?? changes.slice(0, changes.length / 2);
  }
  return undefined;
}
