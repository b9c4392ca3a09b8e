import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import HtmlPlugin from 'html-webpack-plugin';
import { extend } from 'ploadin/extend';
import { TimeAnalyticsPlugin } from 'ploadin/timing';
import type { sources } from 'webpack';
import { BannerPlugin } from './plugins/banner.ts';
import { BuildTimePlugin } from './plugins/build-time.ts';
import { InventoryPlugin } from './plugins/inventory.ts';
import { MessagesPlugin } from './plugins/messages.ts';
import { PageTransitionsPlugin } from './plugins/page-transitions.ts';
import type { Mode } from './plugins/page-transitions/runtime.ts';
import { PseudoLocalePlugin } from './plugins/pseudo-locale.ts';
import { ReleasePlugin } from './plugins/release.ts';
import { StylesPlugin } from './plugins/styles.ts';
import { ZipPlugin } from './plugins/zip.ts';

const here = fileURLToPath(new URL('.', import.meta.url));
const { version } = JSON.parse(readFileSync(join(here, '../package.json'), 'utf8'));
const PAGES = ['index', 'scene', 'packages'];
const HTML_STAGE = 700;

interface Bundler {
  readonly sources: { readonly RawSource: new (text: string) => Pick<sources.Source, 'source'> };
}
type CssExtraction = (new (options: { filename: string }) => object) & { loader: string };
type Env = { site?: string; out?: string; profile?: string | true; transitions?: Mode };
type Flags = { mode?: 'development' | 'production' };

/** A page that lists itself in `sitemap.txt`. Only around its tap can its files be told apart. */
function listedPage(page: string, { RawSource }: Bundler['sources']): HtmlPlugin {
  const options = {
    template: 'page.ejs',
    filename: `${page}.html`,
    chunks: [page],
    page,
    minify: false,
  };
  return extend(new HtmlPlugin(options), {
    'compilation.processAssets': {
      stage: HTML_STAGE,
      async around(next, assets) {
        const before = new Set(Object.keys(assets));
        await next();
        const added = Object.keys(assets).filter((name) => !before.has(name));
        const lines = added.filter((name) => name.endsWith('.html')).map((name) => `/${name}\n`);
        const text = (assets['sitemap.txt']?.source() ?? '') + lines.join('');
        Object.assign(assets, { 'sitemap.txt': new RawSource(text) });
      },
    },
  });
}

/**
 * The site's configuration, for both bundlers. With `--env`: `site` and `out` are other folders for
 * sources and output, and `profile` turns timing on, with a file for the report if it is given one.
 * `transitions` is the mode in which pages are swapped.
 */
export function siteConfig(bundler: string, { sources }: Bundler, CssExtractPlugin: CssExtraction) {
  return (
    { site = join(here, 'site'), out, profile, transitions }: Env = {},
    { mode = 'production' }: Flags = {},
  ): object => {
    const isProduction = mode === 'production';
    const name = isProduction ? '[name].[contenthash:8]' : '[name]';
    const messages = new MessagesPlugin();
    const config = {
      mode,
      context: site,
      entry: Object.fromEntries(PAGES.map((page) => [page, `./pages/${page}.view.ts`])),
      output: { path: out ?? join(here, 'dist', bundler), filename: `${name}.js`, clean: true },
      devtool: 'source-map',
      performance: false,
      stats: 'errors-warnings',
      devServer: { host: 'localhost', hot: false, static: false },
      module: {
        rules: [
          { test: /\.ts$/, loader: 'esbuild-loader', options: { target: 'es2022' } },
          { test: /\.css$/, type: 'javascript/auto', use: [CssExtractPlugin.loader, 'css-loader'] },
        ],
      },
      plugins: [
        ...PAGES.map((page) => listedPage(page, sources)),
        new CssExtractPlugin({ filename: `${name}.css` }),
        new InventoryPlugin({ info: { version, mode } }),
        new ReleasePlugin({ id: version }),
        messages,
        new PseudoLocalePlugin(messages),
        new StylesPlugin(),
        new PageTransitionsPlugin({ mode: transitions }),
        new BannerPlugin({ text: `ploadin playground ${version}` }),
        isProduction && new ZipPlugin({ exclude: /\.map$/ }),
        new BuildTimePlugin(),
      ],
    };
    return TimeAnalyticsPlugin.wrap(config, {
      enable: Boolean(profile),
      outputFile: typeof profile === 'string' ? profile : undefined,
      loader: { topResources: 3 },
    });
  };
}
