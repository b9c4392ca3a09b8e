// How exact ploadin/timing is, and what it costs.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createProject } from 'ploadin/testing';
import { TimeAnalyticsPlugin } from 'ploadin/timing';
import { buildSite } from '../../playground/cli.ts';
import { delayedLoaders, delayedPlugins } from '../support/delays.cjs';
import { inTurns } from './measure.js';

const DELAY = 100;

/** The largest error, as a share of the delay, among all styles of loader and tap. */
export async function worstTimingError(bundler, folder) {
  const outputFile = join(folder, `${bundler}-delays.json`);
  const { files, rules, names } = delayedLoaders(DELAY);
  const plugins = delayedPlugins(DELAY);
  const config = () =>
    TimeAnalyticsPlugin.wrap({ entry: './index.js', module: { rules }, plugins }, { outputFile });
  const project = await createProject(bundler, { files, config });
  await project.build().finally(project.close);
  const report = JSON.parse(readFileSync(outputFile, 'utf8'));
  const rows = [...report.plugins, ...report.loaders];
  if (rows.length !== names.length + plugins.length) throw new Error('A delay was not reported.');
  return Math.max(...rows.map(({ ms }) => Math.abs(ms / DELAY - 1)));
}

export function compareTimingCost(bundler, folder, rounds) {
  const out = join(folder, 'site');
  return inTurns(['plain', 'wrapped'], rounds, (variant) => {
    const start = performance.now();
    buildSite(
      bundler,
      { out, ...(variant === 'wrapped' && { profile: join(folder, 'report.json') }) },
      'pipe',
    );
    return { ms: performance.now() - start };
  });
}
