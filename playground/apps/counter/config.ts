// A page that the server renders, with an island that calls a server action.
import { join } from 'node:path';
import { IslandsPlugin } from '../../plugins/islands.ts';
import { pathOf, SHARED, type Env } from '../shared.ts';

export default ({
  app = pathOf('counter'),
  out = pathOf('../dist/counter'),
}: Env = {}): object[] => {
  const shared = { ...SHARED, context: app, plugins: [new IslandsPlugin()] };
  return [
    {
      ...shared,
      name: 'client',
      entry: './client.ts',
      devtool: 'source-map',
      output: { path: join(out, 'client'), publicPath: '/', filename: '[name].[contenthash:8].js' },
    },
    {
      ...shared,
      name: 'server',
      target: 'node',
      entry: './server.tsx',
      output: { path: out, filename: '[name].cjs' },
    },
  ];
};
