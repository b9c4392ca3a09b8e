// With nothing changed, no loader of the playground's plugins runs at a second start.
import { readdirSync } from 'node:fs';
import Html from 'html-webpack-plugin';
import { createProject } from 'ploadin/testing';
import { expect, onTestFinished, test } from 'vitest';
import { cssExtraction } from '../matrix.js';
import { ENGINES } from '../bench/engines.js';
import { files as SITE } from '../support/playground.js';

const PLUGINS = 'playground/plugins';
/** Server components need a client, a server and an app of their own. */
const FOR_ONE_COMPILER = readdirSync(PLUGINS).filter(
  (it) => it.endsWith('.ts') && it !== 'server-components.ts',
);
const OPTIONS = {
  banner: { text: 'a' },
  inventory: { info: {} },
  release: { id: 'one' },
  'service-worker': { source: './sw.js' },
};
const uses = ['unocss', 'stylex', 'linaria', 'icons', 'images'].map((name) => [
  `${name}.js`,
  ENGINES[name].use(1).replace('${1}', '1'),
]);
const FILES = {
  ...SITE,
  ...ENGINES.icons.files,
  ...ENGINES.images.files,
  ...Object.fromEntries(uses),
  'index.js': `import "uno.css"; import "./a.svg"; import "./a.view.js"; import "./a.island.js"; import "virtual:routes";
    ${uses.map(([file]) => `import "./${file}";`).join('')} ${SITE['index.js']}`,
  'a.svg': '<svg viewBox="0 0 1 1"/>',
  'a.view.js': 'export default class {}',
  'a.island.js': '"use client"; export default () => {}',
  'pages/index.js': '',
  'sw.js': '',
};

test.for(['webpack', 'rspack'])(
  'the plugins of the playground stay warm on %s',
  async (bundler) => {
    const classes = [];
    for (const file of FOR_ONE_COMPILER) {
      const exported = Object.entries(await import(`../../${PLUGINS}/${file}`));
      const [, type] = exported.find(([name]) => name.endsWith('Plugin')) ?? [];
      if (type) classes.push([file.slice(0, -3), type]);
    }
    const [ran, logged] = [new Set(), []];
    const config = (_bundler, { exports }) => {
      const made = {};
      for (const [name, Plugin] of classes) {
        class Counting extends Plugin {}
        if (Plugin.prototype.loader) {
          Counting.prototype.loader = function (context, ...rest) {
            // rspack's child compilers have no persistent cache in this process.
            if (!context._compiler.isChild()) ran.add(name);
            return Plugin.prototype.loader.call(this, context, ...rest);
          };
        }
        made[name] = new Counting(name === 'pseudo-locale' ? made.messages : OPTIONS[name]);
      }
      const listen = ({ hooks }) =>
        hooks.infrastructureLog.tap('listen', (_name, _type, [text]) => logged.push(text) > 0);
      const { plugin, rule } = cssExtraction(exports);
      const plugins = [listen, plugin, new Html(), ...Object.values(made)];
      return {
        name: 'server',
        target: 'node',
        entry: './index.js',
        module: { rules: [rule, { test: /\.ts$/, loader: 'esbuild-loader' }] },
        plugins,
      };
    };
    // The kit lets a project find the packages of the working directory, which the engines need.
    const before = process.cwd();
    process.chdir('test/hosts');
    onTestFinished(() => process.chdir(before));
    const project = await createProject(bundler, { files: FILES, config, watch: false });
    onTestFinished(project.close);

    expect((await project.build()).errors).toEqual([]);
    const withLoader = classes.filter(([, it]) => it.prototype.loader).map(([name]) => name);
    expect([...ran].sort()).toEqual(withLoader.sort());
    ran.clear();
    expect((await project.restart()).errors).toEqual([]);
    expect([[...ran], logged.filter((it) => /built again/.test(it))]).toEqual([[], []]);
  },
);
