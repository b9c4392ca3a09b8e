import { expect, test } from 'vitest';
import { openPage } from '../support/chromium.js';
import { App, BUNDLERS, expectTones } from './app.js';

const WAYS = [
  ...BUNDLERS.flatMap((BUNDLER) => [
    [BUNDLER, `${BUNDLER} --config config.mjs`, { BUNDLER }],
    [`${BUNDLER} and thread-loader`, `${BUNDLER} --config config.mjs`, { BUNDLER, THREADS: '1' }],
  ]),
  ['Rsbuild', 'rsbuild build', {}],
];

test.for(WAYS)(
  'Vue components are transformed, and recorded once: %s',
  async ([, command, env], context) => {
    const [app, page] = [new App('vue', env), await openPage(context)];
    await app.buildTwice(command, async () => {
      await app.open(page);
      await expectTones(page, 'blue,red');
      expect(app.read('dist/tones.json')).toBe('["red","blue"]');
    });
  },
);
