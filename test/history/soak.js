// npm run soak -- [--steps <count>] [--part <n>/<of>] [--only <package>] [--seed <n>]
//   [--shrink <seconds>] [--compilers] [--verbose]
import { parseArgs } from 'node:util';
import { ALL_BUNDLERS } from '../support/compiler.js';
import { newCount, search } from './search.js';

const MOST_FAILURES = 20;
/** Each so-manyth history has several compilers. With `--compilers`, all are. */
const SEVERAL_EVERY = 5;

const text = { type: 'string' };
const { values: flags } = parseArgs({
  options: {
    steps: text,
    part: text,
    only: text,
    seed: text,
    shrink: text,
    compilers: { type: 'boolean' },
    verbose: { type: 'boolean' },
  },
});
const [part, parts] = (flags.part ?? '1/1').split('/').map(Number);
const bundlers = ALL_BUNDLERS.filter((it) => it.package === (flags.only ?? it.package));
const share = Number(flags.steps ?? 10_000) / bundlers.length / parts;
if (!(share > 0 && share < Infinity && part >= 1 && part <= parts)) {
  const packages = ALL_BUNDLERS.map((it) => it.package).join(', ');
  throw new Error(`Give --steps a count, --part such as 1/2, and --only one of ${packages}.`);
}

for (const bundler of bundlers) {
  const count = { ...newCount(), histories: 0, failed: 0 };
  const options = { shrinkMs: Number(flags.shrink ?? 120) * 1000, count };
  // Parts take every so-manyth seed, so that no two play the same history.
  for (let seed = Number(flags.seed ?? part); count.steps < share; seed += parts) {
    count.histories++;
    const hasSeveral = flags.compilers ?? (!flags.seed && count.histories % SEVERAL_EVERY === 0);
    await search(bundler, seed, { ...options, hasSeveral }).catch((error) => {
      console.log(`${error.message}\n`);
      process.exitCode = 1;
      count.failed++;
    });
    if (flags.seed || count.failed === MOST_FAILURES) break;
  }
  if (flags.verbose)
    for (const it of count.bundlerFaults) console.log(`With no plugin too:\n${it}\n`);
  console.log(
    `${bundler.package}: ${count.steps} steps in ${count.histories} histories, ${count.failed} failed; ` +
      `${count.bundlerFaults.length} steps went wrong with no plugin too`,
  );
}
