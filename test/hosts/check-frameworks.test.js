// ploadin check in the projects of frameworks, with their real packages.
import { describe, expect, test } from 'vitest';
import * as apps from './stock-apps.js';
import { expectSound, siteOf, told } from './stock-sites.js';

const { FAULTY_FILES, WORDS_PLUGIN } = apps;

describe.each([
  ['@rsbuild/core', apps.rsbuild, 'my-WordsPlugin'],
  ['@vue/cli-service', apps.vueCli, 'WordsPlugin'],
  ['@wordpress/scripts', apps.wpScripts, 'WordsPlugin'],
  ['@symfony/webpack-encore', apps.encore, 'WordsPlugin'],
])('with no flags, in a project of %s', (framework, app, plugin) => {
  test('a stock app is sound', async () => {
    const checks = ['build', 'repeatable', 'warm-cache', 'watch'];
    const { notes } = await expectSound(siteOf(app('')), [], { framework, checks });
    // Sass warns of `@import` there.
    expect(notes).toHaveLength(app === apps.encore ? 1 : 0);
  });

  test('a plugin that keeps findings in a field is blamed', async () => {
    const report = await siteOf(app(WORDS_PLUGIN), FAULTY_FILES).report(['--skip', 'watch']);
    expect(report.problems, told(report)).toMatchObject([
      { check: 'warm-cache', asset: 'words.txt', plugin },
    ]);
  });
});

test.for([
  ['node_modules/@vue/cli-service/webpack.config.js', apps.vueCli, 'webpack'],
  ['rsbuild.config.mjs', apps.rsbuild, 'rspack'],
])('--config %s is built by its framework', async ([file, app, bundler]) => {
  const path = file.startsWith('node_modules') ? `../${file}` : file;
  const report = await siteOf(app('')).report([
    '-c',
    path,
    '--skip',
    'repeatable,warm-cache,watch',
  ]);
  expect(report.checked, told(report)).toMatchObject([{ bundler, framework: expect.any(String) }]);
});

test("Rsbuild's hooks around the build run, and its output outside the project is left alone", async () => {
  const site = siteOf(apps.rsbuild(''), ({ home }) => ({
    '../www/index.html': 'live',
    'rsbuild.config.mjs': `import { writeFileSync } from 'node:fs';
      import { pluginReact } from '@rsbuild/plugin-react';
      const stamp = { name: 'my-stamp', setup: (api) => api.onAfterBuild(() => writeFileSync('stamp.txt', String(Date.now()))) };
      export default {
        plugins: [[pluginReact()], Promise.resolve(stamp)],
        output: { distPath: { root: ['${home}', 'www'].join('/') }, cleanDistPath: true },
      };`,
  }));
  const before = site.snapshot();
  const report = await site.report();
  expect(report.problems, told(report)).toMatchObject([
    { check: 'repeatable', asset: 'stamp.txt', plugin: 'my-stamp' },
  ]);
  expect(site.snapshot()).toEqual(before);
});
