// npm run bench -- [--only <pattern>] [--rounds <count>] [--write]
import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import burnOnce from './burn.cjs';
import { compareBuilds, compareLoading } from './measure.js';
import { formatResults, writeDocs } from './report.js';
import { compareTimingCost, worstTimingError } from './timing.js';
import { playground, synthetic } from './work.js';

const { values: flags } = parseArgs({
  options: { only: { type: 'string' }, rounds: { type: 'string' }, write: { type: 'boolean' } },
});
if (flags.write && flags.only) throw new Error('--write needs a whole run. Leave --only out.');

const VARIANTS = ['no plugin', 'hand-written loader', 'unplugin', 'asLoader', 'build.rule'];
const MODES = ['cold', 'warm', 'edit'];
/** Processes per variant, and the edits that are timed in each watching one. */
const EFFORT = {
  rspack: { cold: 9, warm: 5, edit: 2, edits: 12 },
  webpack: { cold: 5, warm: 3, edit: 1, edits: 9 },
};

const modules = (options) => (folder) => synthetic(folder, { modules: 5000, ...options });
const WORK = {
  '5,000 modules': { make: modules() },
  'five plugins': { make: modules({ count: 5 }) },
  'five plugins apart': {
    make: modules({ count: 5, areApart: true }),
    rspack: { cold: 5, warm: 0, edit: 0 },
    webpack: { cold: 0, warm: 0, edit: 0 },
  },
  playground: { make: playground, rspack: { cold: 5, edit: 1 }, webpack: { cold: 3 } },
  'all match': {
    make: modules({ every: 1 }),
    rspack: { cold: 0, warm: 0, edit: 3 },
    webpack: { cold: 0, warm: 0 },
  },
  '50,000 modules': {
    make: modules({ modules: 50_000 }),
    rspack: { cold: 3, warm: 2, edit: 1, edits: 5 },
    webpack: { cold: 2, warm: 2, edits: 3, variants: ['no plugin', 'unplugin', 'build.rule'] },
  },
  '10 ms a module': {
    make: (folder) => ({ ...modules({ modules: 500, every: 1 })(folder), burn: stepsFor(10) }),
    rspack: { cold: 3, warm: 0, edit: 0, variants: ['main thread', 'worker'] },
    webpack: { cold: 0, warm: 0, edit: 0 },
  },
};

function stepsFor(ms) {
  const burn = 2e7;
  const times = [1, 2, 3, 4].map(() => {
    const start = performance.now();
    burnOnce({ code: '', options: { burn } });
    return performance.now() - start;
  });
  return Math.round((burn * ms) / Math.min(...times));
}

const root = realpathSync(mkdtempSync(join(tmpdir(), 'ploadin-bench-')));
const results = {};

async function measure(name, rounds, work) {
  if (!new RegExp(flags.only ?? '').test(name)) return;
  console.error(`${name}…`);
  results[name] = await work(Number(flags.rounds ?? rounds));
}

try {
  for (const [title, work] of Object.entries(WORK)) {
    const folder = join(root, title.replace(/\W/g, ''));
    let job;
    mkdirSync(folder);
    for (const bundler of Object.keys(EFFORT)) {
      const { variants = VARIANTS, edits, ...rounds } = { ...EFFORT[bundler], ...work[bundler] };
      for (const mode of MODES.filter((it) => rounds[it] > 0)) {
        await measure(`${title} | ${bundler} | ${mode}`, rounds[mode], (count) =>
          compareBuilds({ ...(job ??= work.make(folder)), bundler, mode, edits }, variants, count),
        );
      }
    }
  }
  await measure('loading', 21, compareLoading);
  for (const bundler of Object.keys(EFFORT)) {
    await measure(`timing error | ${bundler}`, 1, () => worstTimingError(bundler, root));
    await measure(`timing cost | ${bundler}`, EFFORT[bundler].cold, (rounds) =>
      compareTimingCost(bundler, root, rounds),
    );
  }
} finally {
  rmSync(root, { recursive: true, force: true });
  console.log(formatResults(results));
}
if (flags.write) writeDocs(results);
