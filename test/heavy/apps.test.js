// The playground's apps in Chromium: routes, images, a service worker, islands and server actions.
import { execFile, spawn } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { createProject } from 'ploadin/testing';
import sharp from 'sharp';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import albumConfig from '../../playground/apps/album/config.ts';
import { BUNDLERS, commandFor } from '../../playground/cli.ts';
import { ImagesPlugin } from '../../playground/plugins/images.ts';
import { flat } from '../matrix.js';
import { openPage, openWhenServed } from '../support/chromium.js';
import { freePort } from '../support/processes.js';
import { scratchFolder } from '../support/scratch.js';
import { serve } from '../support/server.js';

const ALBUM = ['main.ts', 'sw.ts', 'photo.jpg', 'pages/index.ts', 'pages/photo.ts'];
const PATIENTLY = { timeout: 30_000, interval: 50 };

/** A copy of the album, whose last build is served. */
async function openAlbum(bundler) {
  const files = Object.fromEntries(
    ALBUM.map((it) => [it, readFileSync(`playground/apps/album/${it}`)]),
  );
  const project = await createProject(bundler, { files, config: () => albumConfig() });
  onTestFinished(() => project.close());
  const album = { project, ...(await serve((name) => album.result.bytes[name])) };
  album.take = async (building) => expect((album.result = await building).errors).toEqual([]);
  await album.take(project.build());
  return album;
}
const shows = (page, selector, text) =>
  vi.waitFor(async () => expect((await page.textContent(selector)).trim()).toBe(text), PATIENTLY);

describe.for(BUNDLERS)('on %s', (bundler) => {
  test('routes are lazy, and follow pages that come and go', async (context) => {
    const [page, album] = [await openPage(context), await openAlbum(bundler)];
    await page.addInitScript(() => delete Object.getPrototypeOf(navigator).serviceWorker);
    const scripts = () => album.requests.filter((it) => it.endsWith('.js')).length;
    await page.goto(`${album.origin}/index.html`);
    await shows(page, 'main', 'Welcome to the album.');
    expect(scripts()).toBe(2);
    await page.click('text=/photo');
    await page.waitForSelector('img');
    expect(scripts()).toBe(3);

    await album.take(
      album.project.edit({ 'pages/trips/[id].ts': 'export default () => "A trip"' }),
    );
    await page.reload();
    await page.click('a[href="#/trips/:id"]');
    await shows(page, 'main', 'A trip');
    await album.take(album.project.edit({ 'pages/trips/[id].ts': null, 'pages/photo.ts': null }));
    await page.reload();
    await shows(page, 'nav', '/');
    const { errors } = await album.project.edit({ 'pages/index.js': '' });
    expect(flat(errors)).toMatch(/\[RoutesPlugin\].*both have the route "\/"\. Rename one/);
  });

  test('an image has a srcset and sizes, and a warm start resizes nothing', async (context) => {
    const [page, album] = [await openPage(context), await openAlbum(bundler)];
    const images = () =>
      Object.keys(album.result.bytes)
        .filter((it) => it.endsWith('.jpg'))
        .sort();
    const sizeOf = async (name) => {
      const { width, height } = await sharp(album.result.bytes[name]).metadata();
      return [width, height];
    };
    const [small, large] = images();
    expect(await Promise.all([small, large].map(sizeOf))).toEqual([
      [400, 250],
      [800, 500],
    ]);

    const resizing = vi.spyOn(sharp.prototype, 'resize');
    onTestFinished(() => resizing.mockRestore());
    await album.take(album.project.restart());
    expect([images(), resizing.mock.calls]).toEqual([[small, large], []]);
    for (const [width, name] of [
      [380, small],
      [700, large],
    ]) {
      await page.setViewportSize({ width, height: 600 });
      await page.goto('about:blank');
      await page.goto(`${album.origin}/index.html#/photo`);
      await page.waitForFunction(() => globalThis.document.querySelector('img')?.naturalWidth);
      const seen = await page.$eval('img', (it) => [it.currentSrc, it.width, it.height]);
      expect(seen).toEqual([`${album.origin}/${name}`, 800, 500]);
    }

    const asking = (query) =>
      album.project.edit({ 'pages/photo.ts': `export { default } from '../photo.jpg?w=${query}'` });
    await album.take(asking('100;9000;1600'));
    expect([resizing.mock.calls, images().length]).toEqual([[[100], [1280]], 2]);
    expect(flat((await asking('big')).errors)).toMatch(
      new RegExp(`\\[${ImagesPlugin.name}\\].*no list of widths`),
    );
  });

  test('the album reloads offline, and an edit changes the list', async (context) => {
    const [page, album] = [await openPage(context), await openAlbum(bundler)];
    const listed = () =>
      Array.from(album.result.assets['sw.js'].matchAll(/url"?:"([^"]+)"/g), (it) => it[1]);
    const others = () =>
      Object.keys(album.result.assets)
        .filter((it) => it !== 'sw.js')
        .sort();
    const before = listed();
    expect(before).toEqual(others());
    await album.take(album.project.edit({ 'pages/index.ts': 'export default () => "Edited"' }));
    expect([listed(), listed().some((it) => !before.includes(it))]).toEqual([others(), true]);

    await page.goto(`${album.origin}/index.html`);
    await page.evaluate(async () => void (await navigator.serviceWorker.ready));
    album.stop();
    await page.reload();
    await shows(page, 'main', 'Edited');
    await page.click('text=/photo');
    await page.waitForFunction(() => globalThis.document.querySelector('img')?.naturalWidth);
  });

  test('an island hydrates and calls its action, after one build', async (context) => {
    const [page, out, port] = [await openPage(context), scratchFolder(), await freePort()];
    const config = resolve('playground/apps/counter/config.ts');
    await promisify(execFile)(process.execPath, commandFor(bundler, 'build', { out }, config));
    const server = spawn(process.execPath, [join(out, 'main.cjs')], { env: { PORT: port } });
    onTestFinished(() => server.kill('SIGKILL'));
    const origin = `http://127.0.0.1:${port}`;
    await openWhenServed(page, origin, PATIENTLY);

    const files = readdirSync(join(out, 'client')).map((it) => [
      it,
      readFileSync(join(out, 'client', it), 'utf8'),
    ]);
    const having = (text) => files.filter(([, code]) => code.includes(text)).map(([name]) => name);
    expect([...having('The process'), ...having('has no island')]).toEqual([]);
    const [html, about] = await Promise.all(
      ['/', '/about'].map(async (it) => (await fetch(origin + it)).text()),
    );
    expect(html).toContain('<button>Add 2</button>');
    const island = having('Add ').find((it) => it.endsWith('.js'));
    expect(html).toContain(`<link rel="preload" as="script" href="/${island}"`);
    expect(about).not.toContain('preload');

    await page.waitForLoadState('networkidle');
    for (const total of ['2', '4']) {
      await page.click('button');
      await shows(page, 'button', total);
    }
  });
});
