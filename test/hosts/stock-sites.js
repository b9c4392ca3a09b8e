import { expect } from 'vitest';
import { Site } from '../support/site.js';

export const siteOf = (app, files = {}) => new Site(files, app);
export const told = (report) => JSON.stringify(report, null, 2);

export async function expectSound(site, args, checked) {
  const before = site.snapshot();
  const report = await site.report(args);
  expect(report, told(report)).toMatchObject({ code: 0, problems: [], checked: [checked] });
  expect(report.checked[0].edits).toBeGreaterThan(0);
  expect(site.snapshot()).toEqual(before);
  return report;
}
