import { buildSync } from 'esbuild';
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

function withUnoCss(env) {
  const app = new App('next-unocss', env);
  const entryPoints = ['playground/plugins/unocss.ts'];
  app.write(
    'unocss.mjs',
    buildSync({ entryPoints, format: 'esm', write: false }).outputFiles[0].text,
  );
  return app;
}

function expectWidths(page, widths) {
  const widthOf = (tag) => page.$eval(tag, (it) => it.offsetWidth);
  return vi.waitFor(
    async () => expect([await widthOf('h1'), await widthOf('button')]).toEqual(widths),
    PATIENTLY,
  );
}

test.for(BUNDLERS)(
  'UnoCSS has the classes of both sides in next build: %s',
  async (BUNDLER, context) => {
    const [app, page] = [withUnoCss({ BUNDLER }), await openPage(context)];
    await app.build(`next build${flagsFor(BUNDLER)}`);
    await app.serve('next start -H HOST -p PORT', page);
    await expectWidths(page, [111, 222]);
  },
);

test.for(BUNDLERS)(
  'UnoCSS follows edits on both sides in next dev: %s',
  async (BUNDLER, context) => {
    const [app, page] = [withUnoCss({ BUNDLER }), await openPage(context)];
    await app.serve(`next dev${flagsFor(BUNDLER)} -H HOST -p PORT`, page);
    await expectWidths(page, [111, 222]);
    app.edit('app/page.jsx', '111', '333');
    await expectWidths(page, [333, 222]);
    app.edit('app/button.jsx', '222', '444');
    await expectWidths(page, [333, 444]);
  },
);

test.for(BUNDLERS)(
  'with its compilers in workers, Next.js is told which setting to change: %s',
  async (BUNDLER) => {
    const app = withUnoCss({ BUNDLER, IN_WORKERS: '1' });
    await expect(app.build(`next build${flagsFor(BUNDLER)}`)).rejects.toThrow(
      /\[UnoPlugin\][^]*webpackBuildWorker/,
    );
  },
);
