import fc from 'fast-check';
import { expect } from 'vitest';
import { histories } from '../history/histories.js';
import { differsWithoutPlugin, play } from '../history/play.js';
import { newCount } from '../history/search.js';
import { fixture } from '../matrix.js';

fixture('the search does not excuse a sound bundler', async ({ bundler }) => {
  const [history] = fc.sample(histories, { seed: 13, numRuns: 1, unbiased: true });
  const { mode, splitsChunks, entries } = history;
  const count = newCount();
  const builds = await play(bundler, history, count);
  expect(count.bundlerFaults).toEqual([]);
  expect(builds.length).toBeGreaterThan(2);
  const setting = { mode, splitsChunks, entries };
  expect(await differsWithoutPlugin(bundler, setting, builds, 1)).toBe(false);
});
