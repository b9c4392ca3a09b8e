// The playground, built and served by each bundler's own command, in headless Chromium.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { createProject } from 'ploadin/testing';
import { TimeAnalyticsPlugin } from 'ploadin/timing';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { BUNDLERS, commandFor } from '../../playground/cli.ts';
import { openPage, openWhenServed } from '../support/chromium.js';
import { freePort } from '../support/processes.js';
import { readJson, scratchFolder } from '../support/scratch.js';

const root = mkdtempSync(join(tmpdir(), 'ploadin-site-'));
afterAll(() => rmSync(root, { recursive: true, force: true }));

const styleOf = (page, selector, property) =>
  page.$eval(selector, (element, name) => globalThis.getComputedStyle(element)[name], property);

describe('the built site', () => {
  beforeAll(async () => {
    for (const bundler of BUNDLERS) {
      const env = { out: join(root, bundler), profile: join(root, `${bundler}.json`) };
      await promisify(execFile)(process.execPath, commandFor(bundler, 'build', env));
    }
  });

  test('has the same inventory on both bundlers, from over 1,000 modules', () => {
    const [first, second] = BUNDLERS.map((bundler) => readJson(root, bundler, 'inventory.json'));
    expect(first.map(({ name, license }) => `${name} ${license}`)).toEqual([
      'css-loader MIT',
      'lodash-es MIT',
      'three MIT',
    ]);
    expect(second).toEqual(first);
    for (const bundler of BUNDLERS) {
      expect(
        readJson(root, `${bundler}.json`).loaders.find(({ name }) => name === 'InventoryPlugin')
          .calls,
      ).toBeGreaterThan(1000);
      expect(readFileSync(join(root, bundler, 'sitemap.txt'), 'utf8')).toBe(
        '/index.html\n/scene.html\n/packages.html\n',
      );
    }
  });

  test.for(BUNDLERS)('shows its text and styles: %s', async (bundler, context) => {
    const page = await openPage(context);
    await page.route('**/*', (route) =>
      route.fulfill({ path: join(root, bundler, new URL(route.request().url()).pathname) }),
    );

    await page.goto('http://localhost/index.html?lang=de');
    expect(await page.textContent('h1')).toBe('Willkommen');
    expect(await page.textContent('footer')).toBe('ploadin 2.0.0, production');
    expect(await styleOf(page, 'h1', 'color')).toBe('rgb(47, 111, 143)');
    expect([await styleOf(page, 'p', 'fontSize'), await styleOf(page, 'body', 'maxWidth')]).toEqual(
      ['20px', '640px'],
    );
    await page.goto('http://localhost/scene.html?lang=en-XA&shape=Box');
    expect(await page.textContent('p')).toBe('[Edgés]: 18');
    expect(await styleOf(page, 'canvas', 'borderTopColor')).toBe('rgb(200, 210, 215)');
    await page.goto('http://localhost/packages.html');
    expect(await page.textContent('li')).toBe('MIT: css-loader, lodash-es, three');
  });
});

test.for(BUNDLERS)('an edit shows up under the dev server: %s', async (bundler, context) => {
  const page = await openPage(context);
  const site = join(root, `${bundler}-dev/site`);
  cpSync('playground/site', site, { recursive: true });
  symlinkSync(resolve('node_modules'), join(site, '../node_modules'));
  const port = await freePort();
  const flags = ['--mode', 'development', '--host', '127.0.0.1', '--port', port];
  const server = spawn(process.execPath, [
    ...commandFor(bundler, 'serve', { site, out: join(site, '../out') }),
    ...flags,
  ]);
  onTestFinished(() => (server.kill('SIGKILL') ? once(server, 'exit') : undefined));

  const patiently = { timeout: 60_000, interval: 250 };
  await openWhenServed(page, `http://127.0.0.1:${port}/index.html?lang=de`, patiently);
  expect(await page.textContent('h1')).toBe('Willkommen');
  const edit = (file, from, to) =>
    writeFileSync(join(site, file), readFileSync(join(site, file), 'utf8').replace(from, to));
  edit('locales/de.json', 'Willkommen', 'Hallo');
  await vi.waitFor(async () => expect(await page.textContent('h1')).toBe('Hallo'), patiently);
  edit('pages/index.ts', '20px', '30px');
  await vi.waitFor(
    async () => expect(await styleOf(page, 'p', 'fontSize')).toBe('30px'),
    patiently,
  );
});

test('the HTML timing report works offline, and names in it stay text', async (context) => {
  const page = await openPage(context);
  const name = '<img src=x onerror="document.title=1">&amp;';
  const outputFile = join(scratchFolder(), 'report.html');
  const plugin = Object.defineProperty(
    (compiler) => compiler.hooks.emit.tap('x', () => {}),
    'name',
    { value: name },
  );
  const config = {
    entry: './<b>.js',
    plugins: [plugin],
    module: { rules: [{ use: './own.cjs' }] },
  };
  const files = { '<b>.js': '', 'own.cjs': 'module.exports = (source) => source' };
  const project = await createProject('webpack', {
    files,
    config: () => TimeAnalyticsPlugin.wrap(config, { outputFile }),
  });
  await project.build().finally(project.close);

  const requests = [];
  page.on('request', (request) => requests.push(request.url()));
  await page.goto(pathToFileURL(outputFile).href);
  expect(requests).toHaveLength(1);
  expect(await page.textContent('#plugins summary')).toBe(name);
  expect(await page.textContent('#resources td:last-child')).toBe('<b>.js');
  expect(await page.locator('img, b, script').count()).toBe(0);
  for (const table of ['plugins', 'loaders']) {
    expect((await page.locator(`#${table} path`).boundingBox()).width).toBeGreaterThan(0);
  }
});
