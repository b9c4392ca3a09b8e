// ploadin check from outside, with the real packages of Next.js and Docusaurus.
import { describe, expect, test } from 'vitest';
import * as apps from './stock-apps.js';
import { expectSound, siteOf, told } from './stock-sites.js';

const { FAULTY_FILES, WORDS_PLUGIN } = apps;
const NPM_RUN_BUILD = ['--', 'npm', 'run', 'build'];

describe.each([
  ['Next.js', apps.next],
  ['Docusaurus', apps.docusaurus],
])('from outside, in a project of %s', (name, app) => {
  test('the command to run is printed', async () => {
    const { code, stderr } = await siteOf(app('')).check();
    expect([code, stderr]).toEqual([2, expect.stringContaining(name)]);
    expect(stderr).toContain('npx ploadin check -- npm run build');
  });

  test('a stock app is sound', async () => {
    await expectSound(siteOf(app('')), NPM_RUN_BUILD, { bundler: 'command' });
  });

  test('a plugin that keeps findings in a field has a problem', async () => {
    const report = await siteOf(app(WORDS_PLUGIN), FAULTY_FILES).report(NPM_RUN_BUILD);
    expect(report.problems, told(report)).toMatchObject([
      { check: 'warm-cache', asset: expect.stringMatching(/words\.txt$/) },
    ]);
  });
});

test('a stock Next.js app is sound on Turbopack too', async () => {
  await expectSound(siteOf(apps.next('', '')), NPM_RUN_BUILD, { bundler: 'command' });
});
