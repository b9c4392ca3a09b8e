import Html from 'html-webpack-plugin';
import { cacheFor, Extract, isRspack } from '../bundler.mjs';
import { TonesPlugin } from '../tones.mjs';

const lazyCompilation = { imports: true, entries: false };
const backend = { listen: { host: '127.0.0.1' } };

export default {
  mode: 'development',
  cache: cacheFor('served'),
  ...(isRspack
    ? { lazyCompilation }
    : { experiments: { lazyCompilation: { ...lazyCompilation, backend } } }),
  devServer: { hot: 'only' },
  module: {
    rules: [{ test: /\.css$/, type: 'javascript/auto', use: [Extract.loader, 'css-loader'] }],
  },
  plugins: [new Html(), new Extract(), new TonesPlugin()],
};
