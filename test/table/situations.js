// The columns of the table. `subject.js` exports the values of all features, and `index.js` reports
// them, unless a situation brings them into the build in another way.
//
// - `files`, `config`: what it adds to the project. `scripts`: those to run, in order.
// - `except`: for a feature, the `error` that it gives here, or the reason to `skip` it.
//   `holdsOn` names a bundler on which it is right all the same.
// - `folder`, `featureFolder`, `libraries`, `between`: where the project, the features' files and
//   the package are, and what happens between the two starts.
import { createHash } from 'node:crypto';
import { mkdirSync, renameSync, symlinkSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { expect } from 'vitest';
import { require } from '../matrix.js';
import { copyOfPackage } from '../support/package-copy.js';
import { childCompiler } from '../support/ploadins.js';
import { FEATURES, needsPlugin } from './features.js';

const ODD = 'C# (ü) [1] 日本';
const OWN_ENTRY = 'note("own entry");';
const REPORT = 'import values from "./subject.js"; report(values);';

/** The subject is built for the build, and is no part of the main bundle. */
const ASIDE = {
  isBuiltAside: true,
  except: { derived: { error: /\[derived\].*derives from records, but/ } },
};
const withPlugins =
  (...plugins) =>
  (config) => ({ ...config, plugins: [...config.plugins, ...plugins] });
const withExternals = (externals) => ({
  config: (config) => ({ ...config, externals: externals(config) }),
});
const onPage = (config, plugins) => ({
  ...withPlugins(...plugins)(config),
  target: 'web',
  output: { ...config.output, crossOriginLoading: 'anonymous' },
});
const hashOf = (kind, text) => `${kind}-${createHash(kind).update(text).digest('base64')}`;

export const SITUATIONS = {
  'a plain project': {},
  'production mode': { config: (config) => ({ ...config, mode: 'production' }) },
  'hot updates': {
    isHot: true,
    config: (config, { exports }) => withPlugins(new exports.HotModuleReplacementPlugin())(config),
  },
  'an HTML template': {
    ...ASIDE,
    files: {
      'index.js': OWN_ENTRY,
      'page.ejs':
        '<title>Page</title><pre><%= JSON.stringify(require("./subject.js").default) %></pre>',
    },
    config: (config) =>
      withPlugins(new (require('html-webpack-plugin'))({ template: './page.ejs', minify: false }))(
        config,
      ),
    values: ({ read }) => JSON.parse(/<pre>(.*)<\/pre>/s.exec(read('index.html'))[1]),
  },
  'a child compiler': {
    ...ASIDE,
    files: { 'index.js': OWN_ENTRY, 'inner.js': REPORT },
    config: withPlugins(childCompiler('./inner.js')),
    scripts: ['main.js', 'child.js'],
  },
  importModule: {
    ...ASIDE,
    except: { derived: { ...ASIDE.except.derived, holdsOn: '@rspack/core' } },
    files: {
      'index.js': `${OWN_ENTRY} report(require("./import-loader.cjs!./empty.js"));`,
      'empty.js': '',
      'import-loader.cjs': `module.exports = async function () {
        return 'module.exports = ' + JSON.stringify((await this.importModule('./subject.js')).default);
      }`,
    },
  },
  'a web worker': {
    files: {
      'index.js': `${OWN_ENTRY} new Worker(/* webpackChunkName: "inner" */ new URL("./inner.js", import.meta.url));`,
      'inner.js': REPORT,
    },
    config: (config) => ({ ...config, target: 'web' }),
    values: async ({ run }) => (await run(['inner.js'])).values,
  },
  'a lazy chunk': {
    files: { 'index.js': `${OWN_ENTRY} import("./subject.js").then((it) => report(it.default));` },
  },
  layers: {
    copies: 2,
    files: { 'server.js': REPORT },
    config: (config, { bundler }) => ({
      ...config,
      entry: {
        main: { import: './index.js', layer: 'client' },
        server: { import: './server.js', layer: 'server' },
      },
      experiments: { ...config.experiments, ...(bundler.name === 'webpack' && { layers: true }) },
    }),
  },
  'a config array': {
    compilers: ['main', 'other'],
    config: (config, { another }) => [config, another('other')],
  },
  'dependOn and a runtime chunk': {
    files: { 'base.js': 'note("base")' },
    config: (config) => ({
      ...config,
      target: 'web',
      entry: { base: './base.js', main: { import: './index.js', dependOn: 'base' } },
      optimization: { ...config.optimization, runtimeChunk: 'single' },
    }),
    scripts: ['runtime.js', 'base.js', 'main.js'],
  },
  'ES modules as output': {
    config: (config) => ({
      ...config,
      experiments: { ...config.experiments, outputModule: true },
      output: { ...config.output, module: true, chunkFormat: 'module', filename: '[name].mjs' },
    }),
    scripts: ['main.mjs'],
  },
  'a library': {
    files: { 'index.js': `${OWN_ENTRY} export { default as values } from "./subject.js"` },
    config: (config) => ({
      ...config,
      output: { ...config.output, library: { name: 'Library', type: 'var' } },
    }),
    values: ({ scope }) => scope.Library.values,
  },
  'a RegExp among the externals': withExternals(() => [
    /^[a-z@~][^:]*$|^virtual:/,
    /side-loader|virtual-loader/,
  ]),
  'a function among the externals': withExternals(() => [
    ({ request }, answer) =>
      answer(
        null,
        /^[^.!-]/.test(request) && !/^\w?:?[\\/]/.test(request) ? `commonjs ${request}` : undefined,
      ),
  ]),
  'webpack-node-externals': {
    files: { 'node_modules/maths/index.js': '', 'node_modules/icons/a.js': '' },
    ...withExternals(({ context }) => [
      require('webpack-node-externals')({ modulesDir: join(context, 'node_modules') }),
    ]),
  },
  'a package without side effects': {
    files: { 'package.json': '{ "sideEffects": ["./virtual_first"] }' },
    config: (config) => ({ ...config, mode: 'production' }),
  },
  'source maps': {
    config: (config) => ({ ...config, devtool: 'source-map' }),
    check({ json, config }) {
      // Packages are named by the way to the clone, whose name may be anything.
      const toClone = relative(config.context, '.').replaceAll(sep, '/');
      const sources = json('main.js.map').sources.map((it) => it?.replaceAll(toClone, ''));
      expect(sources).toContainEqual(expect.stringMatching(/loader\.js$/));
      expect(sources.filter((it) => !it || it.includes('ploadin-'))).toEqual([]);
    },
  },
  'an async resolve callback for every import': {
    config(config, { libraries: [{ Ploadin }] }) {
      const setup = ({ resolve }) => resolve(/./, async () => undefined);
      return withPlugins(Object.assign(new (class Passing extends Ploadin {})(), { setup }))(
        config,
      );
    },
  },
  'two copies of the package': { libraries: () => [require('ploadin'), copyOfPackage('second')] },
  'an instance that is only in "use"': {
    isOnlyInUse: true,
    except: {
      ...Object.fromEntries(
        Object.keys(FEATURES)
          .filter((name) => needsPlugin(FEATURES[name]))
          .map((name) => [name, { skip: '`setup` runs only for an instance in `plugins`' }]),
      ),
      record: { error: /\[record\].*Add it to "plugins"/ },
      staticAsLoader: { error: /needs one instance among the plugins/ },
    },
  },
  'an odd path of the project': { folder: (scratch) => join(scratch, ODD) },
  'an odd path of the files': { featureFolder: ODD },
  'an odd path of the installation': { libraries: () => [copyOfPackage(ODD)] },
  'a linked context': {
    folder(scratch) {
      mkdirSync(join(scratch, 'real'));
      symlinkSync(join(scratch, 'real'), join(scratch, 'link'), 'junction');
      return join(scratch, 'link');
    },
    skip: () => process.env.WINEPREFIX && 'Wine makes no links',
  },
  'a moved cache': {
    isPortable: true,
    between(folder) {
      renameSync(folder, `${folder} moved`);
      return `${folder} moved`;
    },
  },
  'the integrity plugin': {
    config(config, { bundler, exports }) {
      const native = { ...exports.experiments, ...exports };
      // With its cache, html-webpack-plugin keeps old hashes in a watch build.
      const plugins =
        bundler.name === 'rspack'
          ? [
              new native.HtmlRspackPlugin(),
              new native.SubresourceIntegrityPlugin({ enabled: true }),
            ]
          : [
              new (require('html-webpack-plugin'))({ cache: false }),
              new (require('webpack-subresource-integrity').SubresourceIntegrityPlugin)({
                enabled: true,
              }),
            ];
      return { ...onPage(config, plugins), mode: 'production' };
    },
    check: ({ read }) => expect(read('index.html')).toContain(hashOf('sha384', read('main.js'))),
  },
  'the CSP plugin': {
    config: (config) =>
      onPage(config, [
        new (require('html-webpack-plugin'))(),
        new (require('csp-html-webpack-plugin'))({ 'script-src': "'self'" }),
      ]),
    check: ({ read }) => expect(read('index.html')).toContain(hashOf('sha256', 'added()')),
  },
};

/**
 * Situations that concern different parts of a build, so that neither can hide a fault of the other.
 * Each list is one project. Any other situation has a project of its own.
 */
const TOGETHER = [
  ['a RegExp among the externals', 'an odd path of the project'],
  ['a function among the externals', 'an odd path of the files'],
  ['webpack-node-externals', 'an odd path of the installation'],
  ['a library', 'source maps'],
  ['a lazy chunk', 'a linked context'],
  ['a web worker', 'an async resolve callback for every import'],
  ['ES modules as output', 'two copies of the package'],
  ['dependOn and a runtime chunk', 'the CSP plugin'],
  ['production mode', 'the integrity plugin'],
  ['hot updates', 'a config array'],
];

function joined(first, second) {
  const both = {
    files: { ...first.files, ...second.files },
    config: (config, more) =>
      [first, second].reduce((made, it) => it.config?.(made, more) ?? made, config),
  };
  const clashes = (a = {}, b = {}) => Object.keys(a).filter((key) => key in b && !(key in both));
  expect([...clashes(first, second), ...clashes(first.files, second.files)]).toEqual([]);
  return { ...first, ...second, ...both };
}

/** The projects that hold all situations, as `[title, situation]`. A skipped one stands alone. */
export function projectsOfTable() {
  const shared = TOGETHER.filter((titles) => !titles.some((it) => SITUATIONS[it].skip?.()));
  const alone = Object.keys(SITUATIONS).filter((it) => !shared.flat().includes(it));
  return [...alone.map((it) => [it]), ...shared].map((titles) => [
    titles.join(', and '),
    titles.map((it) => SITUATIONS[it]).reduce(joined),
  ]);
}

export const DEFAULT_FILES = { 'index.js': `${OWN_ENTRY} ${REPORT}` };

/** The features that are `right` in a situation, and the `errors` of those that fail there. */
export function cellsOf({ except }, bundler) {
  const cells = { right: [], errors: {} };
  for (const [name, feature] of Object.entries(FEATURES)) {
    const { skip, error, holdsOn } = except?.[name] ?? feature;
    if (error && holdsOn !== bundler.package) cells.errors[name] = error;
    else if (!skip) cells.right.push(name);
  }
  return cells;
}
