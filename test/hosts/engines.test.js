// The playground's plugins under checkPlugin, and beside the official integrations.
import { realpathSync } from 'node:fs';
import Html from 'html-webpack-plugin';
import { checkPlugin, createProject } from 'ploadin/testing';
import { expect, test } from 'vitest';
import { IconsPlugin } from '../../playground/plugins/icons.ts';
import { ImagesPlugin } from '../../playground/plugins/images.ts';
import { LinariaPlugin } from '../../playground/plugins/linaria.ts';
import { ReleasePlugin } from '../../playground/plugins/release.ts';
import { ServiceWorkerPlugin } from '../../playground/plugins/service-worker.ts';
import { SpritePlugin } from '../../playground/plugins/sprite.ts';
import { StylexPlugin } from '../../playground/plugins/stylex.ts';
import { UnoPlugin } from '../../playground/plugins/unocss.ts';
import { iconsIn, usesIn, VARIANTS } from '../bench/beside-official.js';
import { engineProject, ENGINES } from '../bench/engines.js';
import { build } from '../bench/measure.js';
import { cssExtraction, flat } from '../matrix.js';
import { scratchFolder } from '../support/scratch.js';

const PLUGINS = {
  unocss: () => new UnoPlugin(),
  stylex: () => new StylexPlugin(),
  linaria: () => new LinariaPlugin(),
  icons: () => new IconsPlugin(),
  'service-worker': () => new ServiceWorkerPlugin({ source: './sw.js' }),
  images: () => new ImagesPlugin(),
  sprite: () => new SpritePlugin(),
  release: () => new ReleasePlugin({ id: 'one' }),
};

// The kit lets a project find the packages of the working directory, which the engines need.
async function inHosts(work) {
  const before = process.cwd();
  process.chdir('test/hosts');
  return work().finally(() => process.chdir(before));
}

test.for(Object.keys(PLUGINS))('checkPlugin finds nothing in %s', async (name) => {
  const { first = './base.css', use = (n) => `export { default } from "./${n}.svg";` } =
    ENGINES[name] ?? {};
  const files = {
    'index.js': `import "${first}"; import "./a.js"; import("./b.js");`,
    ...ENGINES[name]?.files,
    'm1.js': '',
    'a.js': use(1),
    'b.js': use(2),
    'base.css': 'a { background: url(./1.svg) }',
    ...Object.fromEntries([1, 2, 3].map((n) => [`${n}.svg`, `<svg viewBox="0 0 ${n} ${n}"/>`])),
  };
  const config = (_bundler, { exports }) => {
    const { plugin, rule } = cssExtraction(exports);
    const rules = [rule, { test: /\.svg$/, type: 'asset/resource' }];
    return {
      entry: './index.js',
      output: { assetModuleFilename: '[name][ext]' },
      module: { rules },
      plugins: [plugin, new Html(), PLUGINS[name]()],
    };
  };
  const edits = [{ 'a.js': use(3) }, { 'b.js': '' }, { 'b.js': use(1), '3.svg': '<svg/>' }];
  // The worker is a bundler's own script, and it lists that bundler's chunks.
  const skip = name === 'service-worker' ? ['bundlers-agree'] : [];
  expect((await inHosts(() => checkPlugin({ files, config, edits, skip }))).problems).toEqual([]);
});

/** Without what is only a way of writing. Linaria's names follow the working directory. */
const rulesIn = (css) =>
  css
    .replace(/\/\*[^]*?\*\/|\s|;(?=\s*})|body\s*{\s*margin: 0;?\s*}/g, '')
    .replace(/\.l\w+/g, '.linaria')
    .split('}')
    .sort();
const partsOf = (svg) => [
  /^<svg[^>]*/
    .exec(svg)[0]
    .match(/(viewBox|width|height)="[^"]*"/g)
    .sort(),
  svg.replace(/^<svg[^>]*>/, ''),
];

for (const bundler of ['webpack', 'rspack']) {
  test.for(Object.keys(ENGINES))(
    `%s gives what the official integration does on ${bundler}`,
    (engine) => {
      const job = engineProject(realpathSync(scratchFolder()), engine, 50);
      const [ours, official] = VARIANTS.map((variant) => {
        // The official StyleX plugin 0.19 makes no stylesheet on rspack.
        // workbox-webpack-plugin 7.4 imports webpack itself, and fails there.
        const on =
          ['stylex', 'service-worker'].includes(engine) && variant === 'official'
            ? 'webpack'
            : bundler;
        const { output } = build({ ...job, bundler: on, mode: 'cold', variant });
        if (['images', 'service-worker'].includes(engine)) return usesIn(job, output).sort();
        return engine === 'icons' ? iconsIn(output).map(partsOf).sort() : rulesIn(output);
      });
      expect(ours.length).toBeGreaterThanOrEqual(5);
      expect(ours).toEqual(official);
    },
  );

  test(`an unknown icon or set, and a file that is no SVG, are named on ${bundler}`, async () => {
    const files = {
      'index.js': 'import "~icons/eva/nope"; import "~icons/nope/a"; import "./a.svg";',
      'a.svg': 'PNG',
      'package.json': '{ "dependencies": { "@iconify-json/eva": "*" } }',
    };
    const config = () => ({
      entry: './index.js',
      plugins: [new IconsPlugin(), new SpritePlugin()],
    });
    const project = await inHosts(() => createProject(bundler, { files, config }));
    const errors = flat((await project.build().finally(project.close)).errors);
    expect(errors).toMatch(/\[IconsPlugin\][^[]*"eva" has no icon "nope"/);
    expect(errors).toMatch(/\[IconsPlugin\][^[]*Install @iconify-json\/nope/);
    expect(errors).toMatch(/a\.svg.*\[SpritePlugin\][^[]*no <svg> element/);
  });
}
