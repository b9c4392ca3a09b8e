import Html from 'html-webpack-plugin';
import { VueLoaderPlugin } from 'vue-loader';
import { cacheFor, Extract } from '../bundler.mjs';
import { TonesPlugin } from '../tones.mjs';

// As Vue CLI has it in production.
const threads = process.env.THREADS ? ['thread-loader'] : [];
const typescript = {
  loader: 'ts-loader',
  options: { happyPackMode: true, appendTsSuffixTo: ['\\.vue$'] },
};

export default {
  mode: 'production',
  cache: cacheFor('vue'),
  optimization: { minimize: false },
  performance: false,
  module: {
    rules: [
      { test: /\.vue$/, loader: 'vue-loader' },
      { test: /\.js$/, exclude: /node_modules/, use: [...threads, 'babel-loader'] },
      { test: /\.ts$/, use: [...threads, typescript] },
      { test: /\.css$/, type: 'javascript/auto', use: [Extract.loader, 'css-loader'] },
    ],
  },
  plugins: [new Html(), new Extract(), new VueLoaderPlugin(), new TonesPlugin()],
};
