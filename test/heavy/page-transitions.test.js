// Page transitions on the playground's site, in Chromium.
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { describe, expect, test, vi } from 'vitest';
import { BUNDLERS } from '../../playground/cli.ts';
import { builtSite } from '../support/built-site.js';
import { openPage } from '../support/chromium.js';
import { serveFolder } from '../support/server.js';

async function openSite(context, bundler, transitions = 'out-in') {
  const page = await openPage(context);
  const server = await serveFolder(await builtSite(bundler, transitions));
  const steps = [];
  page.on('console', (line) => line.type() === 'debug' && steps.push(line.text()));
  await page.addInitScript(() => (globalThis.ga = (...args) => console.debug(`ga ${args}`)));
  await page.goto(`${server.origin}/index.html`);
  const until = (check) => vi.waitFor(check, { timeout: 30_000, interval: 20 });
  /** Waits until the page's heading is the only one, and its view has the focus. */
  const shows = (heading) =>
    until(async () => {
      expect(await page.locator('section:only-child:focus h1').allTextContents()).toEqual([
        heading,
      ]);
    });
  await until(() =>
    expect(steps.splice(0, steps.length === 2 ? 2 : 0)).toEqual([
      'index onEnter',
      'index onEnterCompleted',
    ]),
  );
  const pages = () => server.requests.filter((it) => it.endsWith('.html'));
  return { page, steps, shows, until, pages, origin: server.origin };
}

const [LEAVE, LEFT] = [['index onLeave', 'index out'], ['index onLeaveCompleted']];
const ENTER = ['packages onEnter', 'packages in'];
const ENTERED = ['packages onEnterCompleted', 'ga set,page,/packages.html', 'ga send,pageview'];
const ORDERS = {
  'out-in': [LEAVE, LEFT, ENTER, ENTERED],
  'in-out': [ENTER, ENTERED, LEAVE, LEFT],
  both: [LEAVE, ENTER, LEFT, ENTERED],
};

describe.for(BUNDLERS)('on %s', (bundler) => {
  test.for(Object.keys(ORDERS))('the callbacks run in the order of %s', async (mode, context) => {
    const { page, steps, shows, until } = await openSite(context, bundler, mode);
    await page.click('nav >> text=Packages');
    await shows('Packages');
    await until(() => expect(steps).toEqual(ORDERS[mode].flat()));
  });

  test('each page is fetched once, and history, title and links follow', async (context) => {
    const { page, shows, pages, origin } = await openSite(context, bundler);
    const expectAt = async (name, heading, label = heading) => {
      await shows(heading);
      expect([
        page.url(),
        await page.title(),
        await page.locator('.current').allTextContents(),
      ]).toEqual([`${origin}/${name}.html`, `${name} · ploadin playground`, [label]]);
    };
    await page.click('nav >> text=Packages');
    await expectAt('packages', 'Packages');
    await page.click('nav >> text=Scene');
    await expectAt('scene', 'Scene');
    await page.goBack();
    await expectAt('packages', 'Packages');
    await page.goForward();
    await expectAt('scene', 'Scene');
    // The second click comes while the first one's transition runs.
    await page.click('nav >> text=Packages');
    await page.click('nav >> text=Home');
    await expectAt('index', 'Welcome', 'Home');
    expect(pages()).toEqual(['/index.html', '/packages.html', '/scene.html']);
  });

  test('with reduced motion, views are swapped with no transition', async (context) => {
    const { page, steps, shows, until } = await openSite(context, bundler);
    await page.emulateMedia({ reducedMotion: 'reduce' });
    await page.click('nav >> text=Packages');
    await shows('Packages');
    await until(() =>
      expect(steps).toEqual(ORDERS['out-in'].flat().filter((it) => !/ (in|out)$/.test(it))),
    );
  });

  test('other links, modified clicks and failed fetches are left to the browser', async (context) => {
    const { page, origin } = await openSite(context, bundler);
    const isTakenOver = (attributes, keys = {}) =>
      page.evaluate(
        ([attributes, keys]) => {
          const { document, MouseEvent, addEventListener } = globalThis;
          const link = document.body.appendChild(document.createElement('a'));
          for (const [name, value] of Object.entries({ href: 'index.html', ...attributes }))
            link.setAttribute(name, value);
          let isTaken;
          addEventListener(
            'click',
            (it) => ((isTaken = it.defaultPrevented), it.preventDefault()),
            { once: true },
          );
          link.dispatchEvent(new MouseEvent('click', { bubbles: true, cancelable: true, ...keys }));
          return isTaken;
        },
        [attributes, keys],
      );
    expect(await isTakenOver({})).toBe(true);
    const left = [
      { 'loader-disabled': '' },
      { target: '_blank' },
      { download: '' },
      { href: '#top' },
      { href: origin.replace('127.0.0.1', 'localhost') },
    ];
    for (const attributes of left)
      expect(await isTakenOver(attributes), JSON.stringify(attributes)).toBe(false);
    for (const key of ['ctrlKey', 'metaKey', 'shiftKey', 'altKey'])
      expect(await isTakenOver({}, { [key]: true }), key).toBe(false);

    await page.$eval('nav a', (link) => Object.assign(link, { href: 'none.html' }).click());
    await page.waitForURL(`${origin}/none.html`);
    expect(await page.textContent('body')).toBe('Not found');
  });
});

test('the runtime has at most 1.8 kB, minified and gzipped', () => {
  const entryPoints = ['playground/plugins/page-transitions/runtime.ts'];
  const [{ contents }] = buildSync({
    entryPoints,
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  }).outputFiles;
  expect(gzipSync(contents).length).toBeLessThanOrEqual(1800);
});
