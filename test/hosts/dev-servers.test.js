import { expect, test } from 'vitest';
import { openPage } from '../support/chromium.js';
import { App, BUNDLERS, expectTones } from './app.js';

test.for(BUNDLERS)(
  'hot updates and lazy compilation, cold and warm: %s',
  async (BUNDLER, context) => {
    const [app, page] = [new App('served', { BUNDLER }), await openPage(context)];
    for (const [from, to] of [
      ['red', 'green'],
      ['green', 'red'],
    ]) {
      const stop = await app.serve(
        `${BUNDLER} serve --config config.mjs --host HOST --port PORT`,
        page,
      );
      // rspack's cache remembers which lazy modules were asked for.
      const isBuilt = (await page.request.get(`${page.url()}src_lazy_js.js`)).ok();
      if (from === 'red') expect(isBuilt).toBe(false);
      const ofLazy = isBuilt ? 'blue,' : '';
      await expectTones(page, ofLazy + from, [from, undefined]);
      await page.evaluate('window.isSamePage = true');
      app.edit('src/look.js', from, to);
      await expectTones(page, ofLazy + to, [to, undefined]);
      await page.click('button');
      await expectTones(page, `blue,${to}`, [to, 'blue']);
      expect(await page.evaluate('window.isSamePage')).toBe(true);
      await stop();
    }
  },
);
