// npm run soak -- [--steps <count>] [--part <n>/<of>] [--only <package>] [--seed <n>] [--shrink <seconds>]
import { parseArgs } from 'node:util';
import { ALL_BUNDLERS } from '../support/compiler.js';
import { search } from './search.js';

const text = { type: 'string' };
const { values: flags } = parseArgs({
  options: { steps: text, part: text, only: text, seed: text, shrink: text },
});
const [part, parts] = (flags.part ?? '1/1').split('/').map(Number);
const bundlers = ALL_BUNDLERS.filter((it) => it.package === (flags.only ?? it.package));
const share = Number(flags.steps ?? 10_000) / bundlers.length / parts;
if (!(share > 0 && share < Infinity && part >= 1 && part <= parts)) {
  const packages = ALL_BUNDLERS.map((it) => it.package).join(', ');
  throw new Error(`Give --steps a count, --part such as 1/2, and --only one of ${packages}.`);
}

for (const bundler of bundlers) {
  const count = { steps: 0, histories: 0, failed: 0 };
  const options = {
    mostSteps: 40,
    shrinkMs: Number(flags.shrink ?? 120) * 1000,
    onStep: () => count.steps++,
  };
  // Parts take every so-manyth seed, so that no two play the same history.
  for (let seed = Number(flags.seed ?? part); count.steps < share; seed += parts) {
    count.histories++;
    await search(bundler, seed, options).catch((error) => {
      count.failed++;
      count.steps++;
      process.exitCode = 1;
      console.log(`npm run soak -- --only ${bundler.package} --seed ${seed}\n${error.message}\n`);
    });
    if (flags.seed) break;
  }
  console.log(
    `${bundler.package}: ${count.steps} steps in ${count.histories} histories, ${count.failed} failed`,
  );
}
