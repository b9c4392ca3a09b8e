import { expect, test } from 'vitest';
import { openPage } from '../support/chromium.js';
import { App, BUNDLERS, expectTones } from './app.js';

test.for(BUNDLERS)(
  "a host's and a remote's virtual modules share one React: %s",
  async (BUNDLER, context) => {
    const [app, page] = [new App('federation', { BUNDLER }), await openPage(context)];
    await app.buildTwice(`${BUNDLER} --config config.mjs`, async () => {
      await app.open(page, 'host/index.html');
      await expectTones(page, 'blue,red');
      expect(await page.getAttribute('h1', 'title')).toBe('one copy');
      expect([app.read('dist/host/tones.json'), app.read('dist/remote/tones.json')]).toEqual([
        '["red"]',
        '["blue"]',
      ]);
    });
  },
);
