// The playground's plugins on real engines, by their effect in Chromium.
import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test, vi } from 'vitest';
import { openPage } from '../support/chromium.js';
import { App, BUNDLERS, PATIENTLY } from './app.js';

const gallery = (BUNDLER) =>
  new App('gallery', {
    BUNDLER,
    RELEASE: 'one',
    PLUGINS: resolve('playground/plugins'),
    NODE_OPTIONS: `--import ${pathToFileURL(createRequire(import.meta.url).resolve('tsx'))}`,
  });

/** Each plugin gives one element its width. */
function expectWidths(page, widths) {
  const measure = () =>
    ['#unocss', '#stylex', '#linaria', '#icons svg', '#sprite'].map((selector) =>
      Math.round(globalThis.document.querySelector(selector).getBoundingClientRect().width),
    );
  return vi.waitFor(async () => expect(await page.evaluate(measure)).toEqual(widths), {
    ...PATIENTLY,
    timeout: 30_000,
  });
}

test.for(BUNDLERS)('a production build, cold and warm: %s', async (bundler, context) => {
  const [app, page] = [gallery(bundler), await openPage(context)];
  for (const release of ['one', '"two" </script>']) {
    app.options.env.RELEASE = release;
    await app.build(`${bundler} --config config.mjs`);
    await app.open(page);
    await expectWidths(page, [11, 12, 13, 15, 16]);
    expect(await page.title()).toBe(release);
    expect(app.read('dist/main.css')).toMatch(/url\(dot\.\w{8}\.svg\)/);
    expect(app.read('dist/main.css')).not.toContain('14px');
    await page.evaluate('loadLazy()');
    expect(await page.locator('#lazy').evaluate((it) => it.offsetWidth)).toBe(14);
    const hashed = readdirSync(join(app.folder, 'dist')).filter((it) => /\.\w{8}\./.test(it));
    expect(hashed.map((it) => it.replace(/\.\w{8}/, ''))).toEqual([
      'dot.svg',
      'sprite.svg',
      'stylex.css',
    ]);
  }
});

test.for(BUNDLERS)('hot updates: %s', async (bundler, context) => {
  const [app, page] = [gallery(bundler), await openPage(context)];
  await app.serve(
    `${bundler} serve --config config.mjs --mode development --host HOST --port PORT`,
    page,
  );
  await expectWidths(page, [11, 12, 13, 15, 16]);
  await page.evaluate('window.isSamePage = true');

  app.edit('src/look/unit.js', '3', '13');
  await expectWidths(page, [11, 12, 23, 15, 16]);
  app.edit('src/shape.svg', '16', '26');
  await expectWidths(page, [11, 12, 23, 15, 26]);
  app.edit('src/parts.js', /1(?=1px|2 |5&)/g, '2');
  await expectWidths(page, [21, 22, 23, 25, 26]);
  expect(await page.evaluate('window.isSamePage')).toBe(true);
  expect(await (await page.request.get(`${page.url()}main.css`)).text()).not.toContain('11px');
});
