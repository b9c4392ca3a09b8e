import { setTimeout } from 'node:timers/promises';

const MOST_ROUNDS = 5;

/** Collects garbage until `isDone()`, or for a few rounds. Each takes long in a test's large heap. */
export async function collectGarbage(isDone) {
  for (let round = 0; round < MOST_ROUNDS; round++) {
    // A WeakRef keeps its target until the end of the task in which it was read.
    await setTimeout(20);
    // On Node 26, any argument makes this collect young objects alone.
    globalThis.gc();
    if (isDone()) return;
  }
}

export const areGone = (refs) => refs.every((ref) => !ref.deref());
