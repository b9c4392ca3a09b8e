// A visitor's haste and a server's faults, on the playground's site in Chromium.
import { readFile } from 'node:fs/promises';
import { setTimeout } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { BUNDLERS } from '../../playground/cli.ts';
import { openPage } from '../support/chromium.js';
import { builtSite } from '../support/built-site.js';
import { serve } from '../support/server.js';

const LABELS = { index: 'Home', scene: 'Scene', packages: 'Packages' };
const HEADINGS = { ...LABELS, index: 'Welcome' };
const PATIENTLY = { timeout: 15_000, interval: 20 };

/** `site.before(name)` runs before each answer. It may wait, throw for a 404, or give another answer. */
async function openSite(context, bundler, path = 'index.html', before) {
  const [page, out] = [await openPage(context), await builtSite(bundler)];
  const site = { page, before, uncaught: [] };
  const read = async (name) =>
    (await site.before?.(name)) ??
    readFile(`${out}/${/\./.test(name) ? name : `${name || 'index'}.html`}`);
  Object.assign(site, await serve(read));
  page.on('pageerror', (error) => site.uncaught.push(error.message));
  // A real click would wait for the page to stand still.
  site.click = (name) => page.$eval(`nav a[href^="${name}."]`, (link) => link.click());
  site.isAt = (name, path = `${name}.html`) =>
    vi.waitFor(async () => {
      const texts = (selector) => page.locator(selector).allTextContents();
      const isMoving = await page.evaluate(() => globalThis.document.getAnimations().length > 0);
      expect([
        page.url(),
        await page.title(),
        await texts('section h1'),
        await texts('.current'),
        isMoving,
      ]).toEqual([
        `${site.origin}/${path}`,
        `${name} · ploadin playground`,
        [HEADINGS[name]],
        [LABELS[name]],
        false,
      ]);
    }, PATIENTLY);
  await page.goto(`${site.origin}/${path}`);
  return site;
}

const steps = fc.array(
  fc.record({
    to: fc.constantFrom(...Object.keys(LABELS), -1, -1, 1),
    pause: fc.constantFrom(0, 30, 100, 250),
    network: fc.constantFrom(0, 150),
  }),
  { minLength: 3, maxLength: 7 },
);

describe.for(BUNDLERS)('on %s', (bundler) => {
  test('view, title and address agree after any clicks and history moves', async (context) => {
    const site = await openSite(context, bundler);
    const { page } = site;
    const play = async (all) => {
      await page.goto(`${site.origin}/index.html`);
      await site.isAt('index');
      const start = await page.evaluate(() => globalThis.navigation.currentEntry.index);
      for (const { to, pause, network } of all) {
        site.before = () => setTimeout(network);
        if (typeof to === 'string') await site.click(to);
        else
          await page.evaluate(
            async ([to, start]) => {
              const { navigation, history, addEventListener } = globalThis;
              const index = navigation.currentEntry.index + to;
              if (index < start || !navigation.entries()[index]?.sameDocument) return;
              await new Promise((moved) => (addEventListener('popstate', moved), history.go(to)));
            },
            [to, start],
          );
        await setTimeout(pause);
      }
      const { to } = all.at(-1);
      if (typeof to === 'string') return site.isAt(to);
      // A move that leads nowhere leaves the last click to arrive.
      await vi.waitFor(
        () =>
          Promise.any(
            Object.keys(LABELS).map(
              async (it) => (expect(page.url()).toContain(it), site.isAt(it)),
            ),
          ),
        PATIENTLY,
      );
    };
    const inHaste = [
      ['scene', 100],
      [-1, 0],
      ['scene', 0],
    ].map(([to, pause]) => ({ to, pause, network: 0 }));
    await fc.assert(fc.asyncProperty(steps, play), {
      seed: Number(process.env.SEED ?? 1),
      numRuns: Number(process.env.RUNS ?? 6),
      examples: [[inHaste]],
      endOnFailure: true,
    });
    expect(site.uncaught).toEqual([]);
  });

  test("the current page's link is marked under another address too", async (context) => {
    const site = await openSite(context, bundler, '', (name) =>
      name === 'scene.html' ? { location: '/scene' } : undefined,
    );
    await site.isAt('index', '');
    await site.click('scene');
    await site.isAt('scene', 'scene');
    await site.page.reload();
    await site.isAt('scene', 'scene');
  });

  test.for(['packages-content.js', 'inventory.json'])(
    'a missing %s gives a message, and is tried again',
    async (file, context) => {
      const site = await openSite(
        context,
        bundler,
        'index.html',
        (name) => void expect(name).not.toBe(file),
      );
      await site.click('packages');
      await site.page.waitForSelector('[role=alert] >> text=Loading has failed.');
      site.before = undefined;
      await site.click('index');
      await site.isAt('index');
      await site.click('packages');
      await site.page.waitForSelector('li >> text=MIT');
      expect(site.uncaught).toEqual([]);
    },
  );

  test('a second click asks again for a page that stalls', async (context) => {
    const site = await openSite(context, bundler);
    await site.isAt('index');
    site.before = (name) => (name === 'scene.html' ? new Promise(() => {}) : undefined);
    await site.click('scene');
    await vi.waitFor(() => expect(site.requests).toContain('/scene.html'));
    site.before = undefined;
    await site.click('scene');
    await site.isAt('scene');
  });

  test('back and forward return to where the page was scrolled', async (context) => {
    const site = await openSite(context, bundler);
    const { page } = site;
    const isScrolledTo = (y) =>
      vi.waitFor(async () => expect(await page.evaluate('scrollY')).toBe(y), PATIENTLY);
    await page.addStyleTag({ content: '[loader-view=packages] { height: 3000px }' });
    await site.click('packages');
    await site.isAt('packages');
    await page.evaluate('scrollTo(0, 700)');
    await page.goBack();
    await site.isAt('index');
    await page.goForward();
    await site.isAt('packages');
    await isScrolledTo(700);
    await site.click('index');
    await site.isAt('index');
    await site.click('packages');
    await site.isAt('packages');
    await isScrolledTo(0);
  });
});
