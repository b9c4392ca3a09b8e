import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

/** vitest starts with the largest files. The slowest are small, and would end long after the rest. */
class SlowestFirst extends BaseSequencer {
  async sort(files) {
    const isSlow = ({ moduleId }) => /\/(check-\w+|corpus)\.test\.js$/.test(moduleId);
    return (await super.sort(files)).sort((a, b) => isSlow(b) - isSlow(a));
  }
}

export default defineConfig({
  test: {
    include: ['test/hosts/*.test.js'],
    sequence: { sequencer: SlowestFirst },
    testTimeout: 900_000,
    maxWorkers: 2,
    maxConcurrency: 2,
    server: { deps: { external: [/\/dist\//] } },
  },
});
