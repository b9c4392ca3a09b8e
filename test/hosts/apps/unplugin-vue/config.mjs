import Html from 'html-webpack-plugin';
import { fromUnplugin } from 'ploadin/compat';
import Vue from 'unplugin-vue';
import { cacheFor, Extract } from '../bundler.mjs';

const { STYLES, DEVTOOL } = process.env;
const last = STYLES === 'extracted' ? Extract.loader : 'style-loader';

export default {
  mode: 'development',
  devtool: DEVTOOL,
  cache: cacheFor('unplugin-vue'),
  devServer: { hot: 'only' },
  module: { rules: [{ test: /\.css$/, type: 'javascript/auto', use: [last, 'css-loader'] }] },
  plugins: [new Html(), new Extract(), fromUnplugin(Vue)],
};
