import { join } from 'node:path';
import { TimeAnalyticsPlugin } from 'ploadin/timing';
import { expect } from 'vitest';
import { readJson, scratchFolder } from './scratch.js';

const { wrap } = TimeAnalyticsPlugin;

/** The JSON report of one build, with each list as an object by name too. */
export async function reportOf(build, files, config, options) {
  const outputFile = join(scratchFolder(), 'new/folder/report.json');
  const made = (project) => (typeof config === 'function' ? config(project) : config);
  const result = await build(files, (project) => wrap(made(project), { outputFile, ...options }));
  expect(result.errors).toEqual([]);
  const report = readJson(outputFile);
  const byName = (rows) => Object.fromEntries(rows.map((row) => [row.name, row]));
  return { ...report, plugin: byName(report.plugins), loader: byName(report.loaders) };
}
