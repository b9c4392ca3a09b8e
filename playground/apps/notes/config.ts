// A list of notes, made of React Server Components.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { ServerComponentsPlugin } from '../../plugins/server-components.ts';
import { pathOf, type Env } from '../shared.ts';

type Handle = (request: IncomingMessage, response: ServerResponse) => Promise<void>;
type DevServer = { compiler: { hooks: { done: { tap(name: string, run: () => void): void } } } };

const require = createRequire(import.meta.url);
const typescript = { target: 'es2022', jsx: 'automatic', jsxImportSource: 'react' };

/** Hands the requests that are for no file to the server's last build. */
function devServer(folder: string): object {
  const setupMiddlewares = (middlewares: object[], { compiler }: DevServer): object[] => {
    compiler.hooks.done.tap('notes', () => {
      for (const file of Object.keys(require.cache))
        if (file.startsWith(folder)) delete require.cache[file];
    });
    const handle: Handle = (...args) => require(join(folder, 'main.cjs')).handle(...args);
    return [...middlewares, handle];
  };
  return {
    host: 'localhost',
    static: false,
    devMiddleware: { writeToDisk: true },
    setupMiddlewares,
  };
}

export default (
  { app = pathOf('notes'), out = pathOf('../dist/notes') }: Env = {},
  { mode = 'production' }: { mode?: string } = {},
): object[] => {
  const shared = {
    mode,
    context: app,
    stats: 'errors-warnings',
    performance: false,
    experiments: { css: true },
    module: {
      rules: [
        { test: /\.tsx?$/, loader: 'esbuild-loader', options: typescript },
        { test: /\.css$/, type: 'css/auto' },
      ],
    },
    plugins: [new ServerComponentsPlugin({ root: './page.tsx' })],
  };
  const filename = mode === 'production' ? '[name].[contenthash:8].js' : '[name].js';
  return [
    {
      ...shared,
      name: 'client',
      target: 'web',
      entry: 'server-components',
      devtool: 'source-map',
      devServer: devServer(join(out, 'server')),
      output: { path: join(out, 'client'), publicPath: '/', filename, clean: true },
    },
    {
      ...shared,
      name: 'server',
      target: 'node',
      entry: './server.ts',
      devtool: false,
      // After webpack 5.114's minifier, React's client for Node reads this page's payload as null.
      optimization: { minimize: false },
      devServer: false,
      output: {
        path: join(out, 'server'),
        filename: '[name].cjs',
        library: { type: 'commonjs2' },
        clean: true,
      },
    },
  ];
};
