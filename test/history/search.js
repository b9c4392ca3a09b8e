import fc from 'fast-check';
import { compilerHistories, playCompilers } from './compilers.js';
import { histories } from './histories.js';
import { play } from './play.js';

export const newCount = () => ({ steps: 0, bundlerFaults: [] });

/** Plays the history of one seed. A failure is shrunk for up to `shrinkMs`, and told with its seed. */
export async function search(bundler, seed, { shrinkMs, count, hasSeveral }) {
  const [arbitrary, playOne] = hasSeveral ? [compilerHistories, playCompilers] : [histories, play];
  let deadline;
  const property = fc.asyncProperty(arbitrary, async (history) => {
    fc.pre(!deadline || Date.now() < deadline);
    await playOne(bundler, history, deadline ? newCount() : count).catch((error) => {
      deadline ??= Date.now() + shrinkMs;
      throw error;
    });
  });
  const { failed, errorInstance } = await fc.check(property, { seed, numRuns: 1, unbiased: true });
  if (!failed) return;
  throw new Error(
    `npm run soak -- --only ${bundler.package} --seed ${seed}${hasSeveral ? ' --compilers' : ''}\n${errorInstance.message}`,
  );
}
