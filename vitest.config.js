import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.js'],
    testTimeout: 120_000,
    hookTimeout: 300_000,
    maxWorkers: 2,
    chaiConfig: { truncateThreshold: 400 },
    execArgv: ['--expose-gc'],
    // Node loads the built package itself, so that tests and bundlers share one copy of it.
    server: { deps: { external: [/\/dist\//] } },
  },
});
