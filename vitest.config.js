import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';
import { prepareEnvironment } from './test/support/environment.js';

prepareEnvironment();
const ON_DISK = { TMPDIR: process.env.TMPDIR_ON_DISK };

const FIXTURES_ON_WINDOWS = [
  'table',
  'table-errors',
  'caches',
  'conditions',
  'records',
  'record-corners',
  'settling',
  'virtual',
  'kit',
  'compat-modules',
];
/** vitest starts with the largest files. These are small, and would end long after the rest. */
const SLOW =
  /\/(table|same-everywhere|compilers|corpus|next|published|package|check-\w+)\.test\.js$/;

class SlowestFirst extends BaseSequencer {
  async sort(files) {
    const isSlow = ({ moduleId }) => SLOW.test(moduleId);
    const rank = ({ project }) => this.ctx.projects.indexOf(project);
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b) || isSlow(b) - isSlow(a));
  }
}

const project = (name, folders, more) => ({
  extends: true,
  test: { name, include: folders.map((it) => `test/${it}/*.test.js`), ...more },
});

export default defineConfig({
  test: {
    // In the order in which they run. The short tests come last, and fill the gaps.
    projects: [
      project('hosts', ['hosts'], { isolate: true, testTimeout: 900_000, maxConcurrency: 1 }),
      project('heavy', ['heavy']),
      project('platform', ['platform'], { env: ON_DISK }),
      project('bun', ['bun'], { env: { MATRIX: 'newest' } }),
      project('oldest', ['fixtures'], { env: { MATRIX: 'oldest' } }),
      project('quick', ['fixtures', 'unit'], { env: { MATRIX: 'newest' } }),
      project('windows', [], {
        include: [`test/fixtures/{${FIXTURES_ON_WINDOWS}}.test.js`, 'test/platform/*.test.js'],
        env: { MATRIX: 'windows' },
        testTimeout: 300_000,
      }),
    ],
    sequence: { sequencer: SlowestFirst },
    testTimeout: 120_000,
    hookTimeout: 300_000,
    // One more than two cores, since builds often wait for a cache or a watcher.
    maxWorkers: 3,
    // Files share a process, so that each bundler is loaded and warmed up once.
    isolate: false,
    chaiConfig: { truncateThreshold: 2000 },
    execArgv: ['--expose-gc'],
    // Node loads the built package itself, so that tests and bundlers share one copy of it.
    server: { deps: { external: [/\/dist\//] } },
  },
});
