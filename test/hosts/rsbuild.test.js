import { expect, test } from 'vitest';
import { openPage } from '../support/chromium.js';
import { App, expectTones } from './app.js';

test('Rsbuild builds a React app', async (context) => {
  const [app, page] = [new App('react'), await openPage(context)];
  await app.buildTwice('rsbuild build', async () => {
    await app.open(page);
    await expectTones(page, 'blue,red');
    expect(app.read('dist/tones.json')).toBe('["blue","red"]');
  });
});

test('Fast Refresh keeps state while the derived modules change', async (context) => {
  const [app, page] = [new App('react'), await openPage(context)];
  const connected = page
    .waitForEvent('websocket', { timeout: 0 })
    .then((it) => it.waitForEvent('framereceived'));
  await app.serve('rsbuild dev --host HOST --port PORT', page);
  await expectTones(page, 'blue,red');
  await connected;
  await page.click('button');
  app.edit('src/title.jsx', "'red'", "'green'");
  await expectTones(page, 'blue,green', ['green', 'blue']);
  expect(await page.textContent('button')).toBe('1');
});
