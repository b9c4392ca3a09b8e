import Html from 'html-webpack-plugin';
import { bundler, cacheFor, Extract } from '../bundler.mjs';
import { TonesPlugin } from '../tones.mjs';

const Federation =
  bundler.container.ModuleFederationPluginV1 ?? bundler.container.ModuleFederationPlugin;
const shared = { react: { singleton: true, requiredVersion: false } };

const app = (name, entry, federation, ...plugins) => ({
  name,
  mode: 'production',
  entry,
  cache: cacheFor(name),
  output: { path: `${process.cwd()}/dist/${name}`, uniqueName: name },
  module: {
    rules: [{ test: /\.css$/, type: 'javascript/auto', use: [Extract.loader, 'css-loader'] }],
  },
  plugins: [
    new Federation({ name, shared, ...federation }),
    new Extract(),
    new TonesPlugin({ prelude: 'export { useState } from "react";' }),
    ...plugins,
  ],
});

export default [
  app('host', './src/index.js', { remotes: { remote: 'remote@/remote/entry.js' } }, new Html()),
  app('remote', {}, { filename: 'entry.js', exposes: { './button': './src/button.js' } }),
];
