import { gunzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { fixture, flat, require } from '../matrix.js';
import { Finder, found } from '../support/finder.cjs';
import { probe } from '../support/ploadins.js';

fixture('a plugin works under speed-measure-webpack-plugin', async ({ build }) => {
  const Measure = require('speed-measure-webpack-plugin');
  const setup = ({ virtual }) => virtual('virtual:n', ({ records }) => `"count ${records.length}"`);
  const config = () =>
    new Measure({ outputTarget() {} }).wrap({ plugins: [new Finder({ setup })] });
  const result = await build({ 'index.js': 'import "virtual:n"; // @a' }, config);
  expect(found(result)).toEqual(['index.js a']);
  expect(result.assets['main.js']).toContain('count 1');
});

fixture('a compressed copy has a change, or the author is warned', async ({ build }) => {
  const Compression = require('compression-webpack-plugin');
  const at = (stage) => {
    const setup = ({ onAssets }) =>
      onAssets(({ update }) => update('main.js', (old) => `${old}// changed`), { stage });
    const plugins = [probe({ setup }), new Compression({ minRatio: Infinity })];
    return build({ 'index.js': '' }, { plugins });
  };
  const early = await at('optimize');
  expect([early.warnings, `${gunzipSync(early.bytes['main.js.gz'])}`]).toEqual([
    [],
    early.assets['main.js'],
  ]);
  expect(flat((await at('final')).warnings)).toMatch(/\[Probe\].*"main\.js\.gz".*"optimize"/);
});
