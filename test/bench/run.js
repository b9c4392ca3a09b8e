// npm run bench -- [--only <pattern>] [--rounds <count>] [--write]
import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { compareWithOfficial } from './beside-official.js';
import burnOnce from './burn.cjs';
import { CHECKED_PROJECTS, compareCheck } from './command.js';
import { COMPONENTS, componentsProject } from './components.js';
import { engineProject, ENGINES } from './engines.js';
import { compareBuilds, compareLoading } from './measure.js';
import { formatResults, writeDocs } from './report.js';
import { compareTimingCost, worstTimingError } from './timing.js';
import { forCompat, playground, synthetic } from './work.js';

const { values: flags } = parseArgs({
  options: { only: { type: 'string' }, rounds: { type: 'string' }, write: { type: 'boolean' } },
});

const [NONE, PLAIN, FILTERED, UNPLUGIN] = [
  'no plugin',
  'hand-written loader',
  'filtered loader',
  'unplugin',
];
const [RECORDING, AS_LOADER, RULE] = ['unplugin, recording', 'asLoader', 'build.rule'];
const ADAPTERS = ["unplugin's adapter", 'fromUnplugin'];
const PURE = 'stateful: false';
/** How many edits are timed in each watching process. */
const EDITS = { rspack: 20, webpack: 9 };

const modules = (options) => (folder) => synthetic(folder, { modules: 5000, ...options });
/** Each row has a bundler, a mode, the processes per variant, and the variants. */
const WORK = {
  '5,000 modules': {
    make: modules(),
    rows: [
      ['rspack', 'cold', 21, [NONE, PLAIN, FILTERED, UNPLUGIN, AS_LOADER, RULE]],
      ['rspack', 'warm', 21, [NONE, UNPLUGIN, RULE, `${RULE} with Babel`]],
      ['rspack', 'edit', 2, [NONE, UNPLUGIN, RULE]],
      ['webpack', 'cold', 7, [NONE, PLAIN, RECORDING, AS_LOADER, RULE]],
      ['webpack', 'warm', 7, [NONE, RECORDING, RULE]],
      ['webpack', 'edit', 6, [NONE, RECORDING, RULE]],
    ],
  },
  '5,000 lines': {
    make: modules({ isOneLine: true }),
    rows: [['rspack', 'warm', 31, [NONE, UNPLUGIN, RULE]]],
  },
  'five plugins': {
    make: modules({ count: 5 }),
    rows: [
      ['rspack', 'cold', 7, [NONE, FILTERED, UNPLUGIN, RULE]],
      ['webpack', 'cold', 3, [NONE, RECORDING, RULE]],
    ],
  },
  'five plugins apart': {
    make: modules({ count: 5, areApart: true }),
    rows: [['rspack', 'cold', 15, [NONE, FILTERED, UNPLUGIN, RULE]]],
  },
  playground: {
    make: playground,
    rows: [
      ['rspack', 'cold', 5, [NONE, FILTERED, UNPLUGIN, RULE]],
      ['webpack', 'cold', 3, [NONE, RECORDING, RULE]],
    ],
  },
  'all match': {
    make: modules({ every: 1 }),
    rows: [
      ['rspack', 'warm', 9, [NONE, UNPLUGIN, RULE]],
      ['rspack', 'edit', 5, [NONE, RULE]],
      ['webpack', 'edit', 2, [NONE, RULE]],
    ],
  },
  '50,000 modules': {
    make: modules({ modules: 50_000 }),
    rows: [
      ['rspack', 'cold', 7, [NONE, FILTERED, RULE]],
      ['webpack', 'cold', 5, [NONE, RECORDING, RULE]],
    ],
  },
  ...Object.fromEntries(
    ['a code filter', 'no filter', 'a bare resolveId'].map((hooks) => [
      `compat with ${hooks}`,
      {
        make: (folder) => forCompat(modules()(folder), hooks),
        rows: [
          ['rspack', 'cold', 15, ADAPTERS],
          ['rspack', 'warm', 21, [...ADAPTERS, PURE]],
          ['webpack', 'cold', 5, ADAPTERS],
          ['webpack', 'warm', 7, [...ADAPTERS, PURE]],
        ],
      },
    ]),
  ),
  '10 ms a module': {
    make: (folder) => ({ ...modules({ modules: 500, every: 1 })(folder), burn: stepsFor(10) }),
    rows: [['rspack', 'cold', 3, ['main thread', 'worker']]],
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
const skipped = [];

async function measure(name, rounds, work) {
  if (!new RegExp(flags.only ?? '').test(name)) return void skipped.push(name);
  console.error(`${name}…`);
  results[name] = await work(Number(flags.rounds ?? rounds));
}

try {
  for (const [title, work] of Object.entries(WORK)) {
    const folder = join(root, title.replace(/\W/g, ''));
    let job;
    mkdirSync(folder);
    for (const [bundler, mode, rounds, variants] of work.rows) {
      await measure(`${title} | ${bundler} | ${mode}`, rounds, (count) => {
        job ??= work.make(folder);
        return compareBuilds({ ...job, bundler, mode, edits: EDITS[bundler] }, variants, count);
      });
    }
  }
  for (const engine of [...Object.keys(ENGINES), COMPONENTS]) {
    let job;
    for (const bundler of Object.keys(EDITS)) {
      for (const [mode, rounds] of Object.entries({ cold: 5, warm: 5, edit: 4 })) {
        await measure(`${engine} | ${bundler} | ${mode}`, rounds, (count) => {
          const folder = join(root, engine);
          job ??=
            engine === COMPONENTS
              ? componentsProject(folder, 2000)
              : engineProject(folder, engine, 2000);
          return compareWithOfficial({ ...job, bundler, mode, edits: 9 }, count);
        });
      }
    }
  }
  await measure('loading', 21, compareLoading);
  for (const bundler of Object.keys(EDITS)) {
    for (const [index, project] of Object.keys(CHECKED_PROJECTS).entries()) {
      await measure(`${project} | ${bundler}`, 3, (rounds) =>
        compareCheck(join(root, `check-${index}-${bundler}`, 'app'), project, bundler, rounds),
      );
    }
    await measure(`timing error | ${bundler}`, 1, () => worstTimingError(bundler, root));
    await measure(`timing cost | ${bundler}`, bundler === 'rspack' ? 5 : 9, (rounds) =>
      compareTimingCost(bundler, root, rounds),
    );
  }
} finally {
  rmSync(root, { recursive: true, force: true });
  console.log(formatResults(results));
}
if (flags.write) writeDocs(results, skipped);
