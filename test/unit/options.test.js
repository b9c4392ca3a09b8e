import { bundlers, checkPlugin, createProject } from 'ploadin/testing';
import { TimeAnalyticsPlugin } from 'ploadin/timing';
import { expect, test } from 'vitest';
import { BannerPlugin } from '../../playground/plugins/banner.ts';
import { ZipPlugin } from '../../playground/plugins/zip.ts';

const { wrap } = TimeAnalyticsPlugin;

test('a misspelt or mistyped option is refused by name', () => {
  expect(() => wrap({}, { outputfile: 'x' })).toThrow(/"outputfile"\. Did you mean "outputFile"/);
  expect(() => wrap({}, { loader: { topResource: 1 } })).toThrow(
    /options\.loader named "topResource"/,
  );
  expect(() => wrap({}, { warnTimeLimit: '3s' })).toThrow(
    /options\.warnTimeLimit is '3s'\. Give milliseconds/,
  );
  expect(() => wrap({}, { enable: 'yes' })).toThrow(/options\.enable is 'yes'/);
  expect(() => wrap(undefined)).toThrow(/is not a configuration/);
  expect(() => new TimeAnalyticsPlugin()).toThrow(/Use TimeAnalyticsPlugin\.wrap/);
});

test('the installed bundlers are listed, and others refused', async () => {
  expect(await bundlers()).toEqual(['webpack', 'rspack']);
  await expect(createProject('vite', { files: {} })).rejects.toThrow(/'vite' is not a bundler/);
  await expect(checkPlugin({ files: { '../x': '' } })).rejects.toThrow(/not inside the project/);
  const refusing = (options) =>
    expect(checkPlugin({ files: {}, config: () => ({}), ...options })).rejects;
  await refusing({ skip: ['wach'] }).toThrow(/no check "wach" to skip\. Did you mean "watch"/);
  await refusing({ ignore: 'a.txt' }).toThrow(/"ignore" is 'a\.txt'\. Give a list/);
  await refusing({ bundlers: [] }).toThrow(/"bundlers" is empty/);
  await refusing({ bundlers: ['vite'] }).toThrow(/'vite' is not a bundler/);
  await refusing({ config: 'nowhere.mjs' }).toThrow(/nowhere\.mjs, which does not exist/);
  await refusing({ edits: [{ '../x': '' }] }).toThrow(/not inside the project/);
});

test('banner and zip validate their options', () => {
  expect(() => new BannerPlugin({ txt: 'a' })).toThrow(/BannerPlugin[^]*text/);
  expect(() => new ZipPlugin({ exclude: 'a' })).toThrow(
    /options\.exclude should be an instance of RegExp/,
  );
});
