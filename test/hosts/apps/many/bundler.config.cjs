// About twenty published plugins in one production build.
const { join } = require('node:path');
const witnessed = require('../witness.cjs');

const { BUNDLER } = process.env;
const isWebpack = BUNDLER === 'webpack';
const bundler = isWebpack ? require('webpack') : require('@rspack/core').rspack;
const make = (name, ...options) => new (require(name))(...options);
const Extract = bundler.CssExtractRspackPlugin ?? require('mini-css-extract-plugin');
const Federation =
  bundler.container.ModuleFederationPluginV1 ?? bundler.container.ModuleFederationPlugin;
const { createUnplugin } = require('unplugin');
const replacing = (name, from, to) =>
  createUnplugin(() => ({
    name,
    transform: { filter: { id: /index\.js$/ }, handler: (code) => code.replace(from, to) },
  }))[BUNDLER]();

const styles = (...loaders) => ({
  type: 'javascript/auto',
  use: [Extract.loader, 'css-loader', ...loaders],
});
const postcssOptions = { config: false, plugins: ['@tailwindcss/postcss'] };

module.exports = async () => {
  const config = {
    mode: 'production',
    entry: './index.js',
    output: { filename: '[name].[contenthash].js', crossOriginLoading: 'anonymous', clean: true },
    externals: { vue: 'Vue' },
    resolve: isWebpack ? { plugins: [make('tsconfig-paths-webpack-plugin')] } : {},
    module: {
      rules: [
        { test: /\.css$/, ...styles({ loader: 'postcss-loader', options: { postcssOptions } }) },
        { test: /\.scss$/, ...styles('sass-loader') },
        { test: /\.ts$/, loader: 'ts-loader', options: { transpileOnly: true } },
        { test: /\.js$/, include: __dirname, loader: 'babel-loader' },
        {
          test: /\.vue$/,
          loader: 'vue-loader',
          options: { experimentalInlineMatchResource: true },
        },
      ],
    },
    plugins: [
      make('html-webpack-plugin'),
      new Extract({ filename: '[name].[contenthash].css' }),
      new (require('vue-loader').VueLoaderPlugin)(),
      make('fork-ts-checker-webpack-plugin'),
      new Federation({ name: 'many', filename: 'remote.js', exposes: { './typed': './typed.ts' } }),
      (await import(`unplugin-icons/${BUNDLER}`)).default({ compiler: 'raw' }),
      replacing('first-word', 'FIRST', 'one'),
      replacing('second-word', 'SECOND', 'two'),
      make('compression-webpack-plugin', { test: /\.js$/, minRatio: Infinity }),
      new (require('webpack-manifest-plugin').WebpackManifestPlugin)(),
      make('assets-webpack-plugin', { path: join(__dirname, 'dist') }),
      new (require('webpack-stats-plugin').StatsWriterPlugin)(),
      make('case-sensitive-paths-webpack-plugin'),
      make('dotenv-webpack', { silent: true }),
      new bundler.BannerPlugin('many'),
      new bundler.DefinePlugin({ ANSWER: 42 }),
      new bundler.ProvidePlugin({}),
      isWebpack
        ? make('copy-webpack-plugin', { patterns: ['tsconfig.json'] })
        : new bundler.CopyRspackPlugin({ patterns: ['tsconfig.json'] }),
      new (isWebpack
        ? require('webpack-subresource-integrity')
        : bundler
      ).SubresourceIntegrityPlugin(),
    ],
    optimization: {
      minimizer: ['terser-webpack-plugin', 'css-minimizer-webpack-plugin'].map((it) =>
        make(it, { parallel: false }),
      ),
    },
  };
  return witnessed(config, 'build');
};
