import fc from 'fast-check';
import { histories } from './histories.js';
import { play } from './play.js';

/** Plays the history of one seed. A failure is shrunk for a while, and names the seed. */
export function search(bundler, seed, { mostSteps, shrinkMs, onStep }) {
  let deadline = Infinity;
  const property = fc.asyncProperty(histories(mostSteps), async (history) => {
    fc.pre(Date.now() < deadline);
    await play(bundler, history, deadline === Infinity ? onStep : undefined).catch((error) => {
      deadline = Math.min(deadline, Date.now() + shrinkMs);
      throw error;
    });
  });
  return fc.assert(property, { seed, numRuns: 1, unbiased: true, includeErrorInReport: true });
}
