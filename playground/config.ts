import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import HtmlPlugin from 'html-webpack-plugin';
import { extend } from 'ploadin/extend';
import { TimeAnalyticsPlugin } from 'ploadin/timing';
import { BannerPlugin } from './plugins/banner.js';
import { BuildTimePlugin } from './plugins/build-time.js';
import { InventoryPlugin } from './plugins/inventory.js';
import { MessagesPlugin } from './plugins/messages.js';
import { PseudoLocalePlugin } from './plugins/pseudo-locale.js';
import { StylesPlugin } from './plugins/styles.js';
import { ZipPlugin } from './plugins/zip.js';

const here = fileURLToPath(new URL('.', import.meta.url));
const { version } = JSON.parse(readFileSync(join(here, '../package.json'), 'utf8'));
const PAGES = ['index', 'scene', 'packages'];
const HTML_STAGE = 700;

/** A page that lists itself in `sitemap.txt`. Only around its tap can its files be told apart. */
function listedPage(page, RawSource) {
  const options = { template: 'page.ejs', filename: `${page}.html`, chunks: [page], minify: false };
  return extend(new HtmlPlugin(options), {
    'compilation.processAssets': {
      stage: HTML_STAGE,
      async around(next, assets) {
        const before = new Set(Object.keys(assets));
        await next();
        const added = Object.keys(assets).filter((name) => !before.has(name));
        const lines = added.filter((name) => name.endsWith('.html')).map((name) => `/${name}\n`);
        assets['sitemap.txt'] = new RawSource(
          (assets['sitemap.txt']?.source() ?? '') + lines.join(''),
        );
      },
    },
  });
}

/**
 * The site's configuration, for both bundlers. With `--env`: `site` and `out` are other folders for
 * sources and output, and `profile` turns timing on, with a file for the report if it is given one.
 */
export function siteConfig(bundler, { sources }, CssExtractPlugin) {
  return ({ site = join(here, 'site'), out, profile } = {}, { mode = 'production' } = {}) => {
    const isProduction = mode === 'production';
    const name = isProduction ? '[name].[contenthash:8]' : '[name]';
    const messages = new MessagesPlugin();
    const config = {
      mode,
      context: site,
      entry: Object.fromEntries(PAGES.map((page) => [page, `./pages/${page}.js`])),
      output: { path: out ?? join(here, 'dist', bundler), filename: `${name}.js`, clean: true },
      devtool: 'source-map',
      performance: false,
      stats: 'errors-warnings',
      devServer: { host: 'localhost', hot: false, static: false },
      module: {
        rules: [
          { test: /\.css$/, type: 'javascript/auto', use: [CssExtractPlugin.loader, 'css-loader'] },
        ],
      },
      plugins: [
        ...PAGES.map((page) => listedPage(page, sources.RawSource)),
        new CssExtractPlugin({ filename: `${name}.css` }),
        new InventoryPlugin({ info: { version, mode } }),
        messages,
        new PseudoLocalePlugin(messages),
        new StylesPlugin(),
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
