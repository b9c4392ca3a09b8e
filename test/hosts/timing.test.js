// Two rules of ploadin/timing, among many published plugins and in Next.js.
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readJson, scratchFolder } from '../support/scratch.js';
import { App, BUNDLERS } from './app.js';

const DELAY = 8000;
const NAMELESS = ['Object', 'Function', 'Plugin', 'Timing'];

/** Builds from nothing, and gives the files of the output that match. */
async function outputOf(app, command, [folder, pattern], env) {
  rmSync(join(app.folder, folder), { recursive: true, force: true });
  Object.assign(app.options.env, env);
  await app.build(command);
  const names = readdirSync(join(app.folder, folder), { recursive: true }).filter((it) =>
    pattern.test(it),
  );
  return Object.fromEntries(
    names.map((name) => [name, readFileSync(join(app.folder, folder, name), 'latin1')]),
  );
}

function expectAllNamed(report, seen) {
  const names = [...report.plugins, ...report.loaders, ...report.unmeasured].map(
    ({ name }) => name,
  );
  expect(seen.plugins.filter((it) => !NAMELESS.includes(it) && !names.includes(it))).toEqual([]);
  const isNamed = (path) => names.some((name) => path.includes(name.split('/').at(-1)));
  expect(
    seen.loaders.filter((path) => !/ploadin|unplugin\/|"/.test(path) && !isNamed(path)),
  ).toEqual([]);
  expect(
    names.filter((it) =>
      /^(anonymous|Object|Plugin|@rspack\/core|next|unplugin|index\.js)$/.test(it),
    ),
  ).toEqual([]);
}

function expectDelayOnlyIn(plugin, hook, report, { delayMs }) {
  const row = report.plugins.find(({ name }) => name === plugin);
  expect(Math.abs(row.hooks.find(({ name }) => name === hook).ms / delayMs - 1)).toBeLessThan(0.1);
  // Nothing else runs meanwhile, so whoever else were charged for it would not fit into the rest.
  const others = [...report.plugins, ...report.loaders].filter((it) => it !== row);
  const beforeBuild = ({ hooks = [] }) => hooks.find(({ name }) => name === 'apply')?.ms ?? 0;
  expect(others.filter((it) => it.wallMs - beforeBuild(it) > report.totalMs - delayMs)).toEqual([]);
}

const reportIn = (folder, label) =>
  [`${label}.json`, `${label}.seen.json`].map((it) => readJson(folder, it));

test.for(BUNDLERS)(
  'twenty plugins are all named, and their output is the same: %s',
  async (BUNDLER) => {
    const [app, REPORT] = [new App('many', { BUNDLER }), scratchFolder()];
    const build = (env) =>
      outputOf(app, `${BUNDLER} build -c bundler.config.cjs`, ['dist', /\./], env);
    const plain = await build({});
    expect(Object.keys(plain).length).toBeGreaterThan(10);
    expect(await build({ REPORT, DELAY, DELAYED: 'AssetsWebpackPlugin emit' })).toEqual(plain);

    const [report, seen] = reportIn(REPORT, 'build');
    expect(seen.plugins.length).toBeGreaterThan(20);
    expectAllNamed(report, seen);
    expectDelayOnlyIn('AssetsWebpackPlugin', 'emit', report, seen);
    expect(report.loaders.map(({ name }) => name)).toEqual(
      expect.arrayContaining(['first-word', 'second-word', 'unplugin-icons', 'sass-loader']),
    );
  },
);

test.for(BUNDLERS)(
  "Next.js's plugins and loaders are all named, and its output is the same: %s",
  async (BUNDLER) => {
    const key = { NEXT_SERVER_ACTIONS_ENCRYPTION_KEY: Buffer.alloc(32).toString('base64') };
    const [app, REPORT] = [new App('next', { BUNDLER, ...key }), scratchFolder()];
    const command = `next build${BUNDLER === 'webpack' ? ' --webpack' : ''}`;
    const build = (env) =>
      outputOf(app, command, ['.next', /^(static|server).*\.(js|css|html)$/], env);
    const plain = await build({});
    expect(Object.keys(plain).length).toBeGreaterThan(10);
    const DELAYED = 'PagesManifestPlugin compilation.processAssets';
    expect(await build({ REPORT, DELAY, DELAYED })).toEqual(plain);

    for (const label of ['server', 'client']) expectAllNamed(...reportIn(REPORT, label));
    expectDelayOnlyIn(...DELAYED.split(' '), ...reportIn(REPORT, 'server'));
  },
);

test.for(BUNDLERS)('the report leaves the JSON of --json whole: %s', async (bundler) => {
  const app = new App('many');
  app.write(
    'timed.cjs',
    `module.exports = require('ploadin/timing').TimeAnalyticsPlugin.wrap({ entry: 'data:text/javascript,1' })`,
  );
  expect(JSON.parse(await app.build(`${bundler} build -c timed.cjs --json`)).errors).toEqual([]);
});
