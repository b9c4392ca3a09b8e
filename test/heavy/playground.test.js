import { checkPlugin } from 'ploadin/testing';
import { expect, test } from 'vitest';
import { BannerPlugin } from '../../playground/plugins/banner.ts';
import { BuildTimePlugin } from '../../playground/plugins/build-time.ts';
import { InventoryPlugin } from '../../playground/plugins/inventory.ts';
import { MessagesPlugin } from '../../playground/plugins/messages.ts';
import { StylesPlugin } from '../../playground/plugins/styles.ts';
import { ZipPlugin } from '../../playground/plugins/zip.ts';
import { files, withPseudoLocale } from '../support/playground.js';

const ALONE = {
  messages: () => [new MessagesPlugin()],
  'pseudo-locale': () => withPseudoLocale().plugins,
  styles: () => [new StylesPlugin()],
  inventory: () => [new InventoryPlugin({ info: {} })],
  banner: () => [new BannerPlugin({ text: 'a' })],
  zip: () => [new ZipPlugin()],
  'build-time': () => [new BuildTimePlugin()],
};

test.each(Object.keys(ALONE))('checkPlugin finds nothing in %s', async (name) => {
  const externals = /messages|locale/.test(name) ? [] : { 'virtual:messages': 'null' };
  const config = () => ({
    entry: './index.js',
    plugins: ALONE[name](),
    externals,
    infrastructureLogging: { level: 'warn' },
  });
  expect((await checkPlugin({ files, config })).problems).toEqual([]);
});
