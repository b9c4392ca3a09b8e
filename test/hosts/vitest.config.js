import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/hosts/*.test.js'],
    testTimeout: 600_000,
    maxWorkers: 2,
    maxConcurrency: 2,
    server: { deps: { external: [/\/dist\//] } },
  },
});
