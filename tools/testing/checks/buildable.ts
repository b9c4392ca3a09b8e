import { basename } from 'node:path';
import type { Change } from '../edits/changes';
import type { Outcome } from '../session/outcome';

const MOST_TRIES = 3;

/** Changes after which the project builds, and that build. */
export interface Built {
  readonly changes: readonly Change[];
  readonly outcome: Outcome;
}

export function isAsGood(outcome: Outcome, reference: Outcome): boolean {
  return !outcome.end && outcome.errors.length <= reference.errors.length;
}

/**
 * Leaves out the changes to files that errors name, until a build has none. If no file is named, it
 * leaves out half of the changes, or else gives up.
 */
export async function buildable(
  given: readonly Change[],
  reference: Outcome,
  build: (changes: readonly Change[]) => Promise<Outcome>,
  otherwise: 'halve' | 'give up',
): Promise<Built | undefined> {
  let changes = given;
  for (let tries = 0; tries < MOST_TRIES && changes.length > 0; tries++) {
    const outcome = await build(changes);
    if (isAsGood(outcome, reference)) return { changes, outcome };
    if (outcome.end === 'stuck' || outcome.end === 'unsettled') return undefined;
    const text = outcome.errors.join('\n').replaceAll('\\', '/');
    const byPath = changes.filter(({ file }) => !text.includes(file));
    const byName = changes.filter(({ file }) => !text.includes(basename(file)));
    const fewer = [byPath, byName].find((it) => it.length < changes.length);
    changes = fewer ?? changes.slice(0, otherwise === 'halve' ? changes.length / 2 : 0);
  }
  return undefined;
}
