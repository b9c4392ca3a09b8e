import { expect, test, vi } from 'vitest';
import { openPage } from '../support/chromium.js';
import { App, BUNDLERS, expectTones, PATIENTLY } from './app.js';

const flagsFor = (bundler) => (bundler === 'webpack' ? ' --webpack' : '');

// In a container Next makes a new key for each build, and with it a new cache.
const SAME_KEY = { NEXT_SERVER_ACTIONS_ENCRYPTION_KEY: Buffer.alloc(32).toString('base64') };

async function expectHydrated(page, text) {
  await vi.waitFor(async () => {
    await page.click('button');
    expect(await page.textContent('button')).toMatch(new RegExp(`^${text} [1-9]`));
  }, PATIENTLY);
}

test.for(BUNDLERS)('Next.js builds server and client components: %s', async (BUNDLER, context) => {
  const [app, page] = [new App('next', { BUNDLER, ...SAME_KEY }), await openPage(context)];
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  const check = async () => {
    const stop = await app.serve('next start -H HOST -p PORT', page);
    await expectTones(page, 'blue,red');
    await expectHydrated(page, 'blue,red');
    expect([errors, app.read('.next/tones.json')]).toEqual([[], '["blue"]']);
    // On SIGINT, Next 16.3 waits for any connection that the browser has opened and never used.
    await stop('SIGKILL');
  };
  // With next-rspack 16.3, one of the server's modules is built at each start.
  const mostWarmRuns = BUNDLER === 'rspack' ? 1 : 0;
  await app.buildTwice(`next build${flagsFor(BUNDLER)}`, check, { mostWarmRuns });
});

test('next dev follows an edit of a server component', async (context) => {
  const [app, page] = [new App('next'), await openPage(context)];
  await app.serve('next dev --webpack -H HOST -p PORT', page);
  await expectTones(page, 'blue,red');
  await expectHydrated(page, 'blue,red');
  app.edit('app/page.jsx', "'red'", "'green'");
  await expectTones(page, 'blue,green', ['green', 'blue']);
});
