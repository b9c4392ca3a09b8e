// The configuration for the plugin and the word that the project's `choice.json` names.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { fromRollup, fromUnplugin } from 'ploadin/compat';
import { EXTERNALS, importPlugin, PUBLISHED } from './plugins.js';

const require = createRequire(import.meta.url);

export default async function config(_bundler, { exports }) {
  const { name, word } = JSON.parse(readFileSync('choice.json', 'utf8'));
  const { after = [], rules = [] } = PUBLISHED[name];
  const path = resolve('dist');
  const wrap = async (one) => {
    const { isUnplugin, options, settings } = PUBLISHED[one];
    const given = one === name ? options(word, path) : {};
    return (isUnplugin ? fromUnplugin : fromRollup)(await importPlugin(one), given, settings);
  };
  const Extract = exports.CssExtractRspackPlugin ?? require('mini-css-extract-plugin');
  const use = [Extract.loader, require.resolve('css-loader'), require.resolve('sass-loader')];
  return {
    entry: './index.js',
    target: 'node',
    output: { library: { type: 'commonjs2' } },
    externals: [EXTERNALS],
    module: { rules: [{ test: /\.s?css$/, type: 'javascript/auto', use }, ...rules] },
    plugins: [new Extract(), ...(await Promise.all([...after, name].map(wrap)))],
  };
}
