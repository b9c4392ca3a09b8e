import Html from 'html-webpack-plugin';
import { cacheFor, Extract } from '../bundler.mjs';

const load = (name) => import(`${process.env.PLUGINS}/${name}.ts`);
const { UnoPlugin } = await load('unocss');
const { StylexPlugin } = await load('stylex');
const { LinariaPlugin } = await load('linaria');
const { IconsPlugin } = await load('icons');
const { SpritePlugin } = await load('sprite');
const { ReleasePlugin } = await load('release');

export default {
  mode: 'production',
  cache: cacheFor('gallery'),
  optimization: { minimize: false },
  output: { assetModuleFilename: '[name].[contenthash:8][ext]' },
  devServer: { hot: 'only' },
  module: {
    rules: [{ test: /\.css$/, type: 'javascript/auto', use: [Extract.loader, 'css-loader'] }],
  },
  plugins: [
    new Html(),
    new Extract(),
    new UnoPlugin(),
    new StylexPlugin(),
    new LinariaPlugin(),
    new IconsPlugin(),
    new SpritePlugin(),
    new ReleasePlugin({ id: process.env.RELEASE }),
  ],
};
