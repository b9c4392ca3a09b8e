// A photo album with lazy routes and resized images, which also works offline.
import HtmlPlugin from 'html-webpack-plugin';
import { ImagesPlugin } from '../../plugins/images.ts';
import { RoutesPlugin } from '../../plugins/routes.ts';
import { ServiceWorkerPlugin } from '../../plugins/service-worker.ts';
import { pathOf, SHARED, type Env } from '../shared.ts';

export default ({ app = pathOf('album'), out = pathOf('../dist/album') }: Env = {}): object => ({
  ...SHARED,
  context: app,
  entry: './main.ts',
  output: { path: out, filename: '[name].[contenthash:8].js' },
  plugins: [
    new HtmlPlugin({ title: 'Album' }),
    new RoutesPlugin(),
    new ImagesPlugin(),
    new ServiceWorkerPlugin({ source: './sw.ts' }),
  ],
});
