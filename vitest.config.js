import { defineConfig } from 'vitest/config';

const project = (name, folders, env) => ({
  extends: true,
  test: { name, include: folders.map((it) => `test/${it}/*.test.js`), env },
});

const ON_WINDOWS = [
  'table',
  'table-errors',
  'caches',
  'conditions',
  'records',
  'record-corners',
  'settling',
  'virtual',
  'kit',
  // A short run has this on Linux only.
  ...(process.env.SHORT_RUN ? [] : ['compat-modules']),
];
/** What `npm run test:windows` runs. */
const windows = {
  extends: true,
  test: {
    name: 'windows',
    include: [`test/fixtures/{${ON_WINDOWS}}.test.js`, 'test/platform/*.test.js'],
    env: { MATRIX: 'windows' },
    testTimeout: 300_000,
  },
};

export default defineConfig({
  test: {
    projects: [
      project('quick', ['fixtures', 'unit'], { MATRIX: 'newest' }),
      project('oldest', ['fixtures'], { MATRIX: 'oldest' }),
      project('heavy', ['heavy', 'platform']),
      ...(process.env.npm_lifecycle_event === 'test:bun'
        ? [project('bun', ['bun'], { MATRIX: 'newest' })]
        : []),
      ...(process.platform === 'win32' ? [windows] : []),
    ],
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
