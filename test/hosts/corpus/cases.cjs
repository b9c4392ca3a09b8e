// Published packages, each in a small project as its manual has it. `edits` are what a developer
// would do to that project: establish.js makes them, and the kit does not get them. `agreeing`
// are assets that the package should emit alike on both bundlers.
const { join } = require('node:path');

const APP = {
  'index.js': 'import "./a.js";\nimport("./b.js");\nconsole.log("index");\n',
  'a.js': 'console.log("first");\n',
  'b.js': 'console.log("second");\n',
};
const EDITS = [
  { 'a.js': 'console.log("changed");\n' },
  { 'index.js': 'import("./b.js");\n' },
  { 'index.js': 'import "./a.js";\n' },
  { 'index.js': APP['index.js'] },
];
const STYLED = {
  ...APP,
  'a.js': 'import "./a.css";\nconsole.log("first");\n',
  'b.js': 'import "./b.css";\nconsole.log("second");\n',
  'a.css': '.a { margin: 1px; background: url(./dot.svg) }\n',
  'b.css': '.b { margin: 2px }\n',
  'dot.svg': '<svg xmlns="http://www.w3.org/2000/svg"><circle r="1"/></svg>\n',
};
const STYLE_EDITS = [{ 'a.css': '.a { margin: 3px }\n' }, ...EDITS.slice(1)];
const TYPED = {
  'index.ts': 'import { a } from "./a";\nimport("./b");\nconsole.log(a);\n',
  'a.ts': 'export const a: string = "first";\n',
  'b.ts': 'export const b: number = 2;\n',
  'tsconfig.json': JSON.stringify({
    compilerOptions: {
      module: 'esnext',
      target: 'es2020',
      moduleResolution: 'bundler',
      types: [],
      lib: ['es2020', 'dom'],
      skipLibCheck: true,
    },
    include: ['*.ts'],
  }),
};
const TYPED_EDITS = [
  { 'a.ts': 'export const a: string = "changed";\n' },
  { 'index.ts': 'import("./b");\n' },
];
const HASHED = { mode: 'production', output: { filename: '[name].[contenthash].js' } };

/** A project whose two modules each use an engine, with a value of their own. */
function using(head, use, extension = 'js') {
  const [a, b] = [`a.${extension}`, `b.${extension}`];
  return {
    files: { 'index.js': `${head}import "./${a}";\nimport "./${b}";\n`, [a]: use(1), [b]: use(2) },
    edits: [{ [a]: use(3) }, { 'index.js': `${head}import "./${b}";\n` }],
  };
}
const make = (name, ...options) => new (require(name))(...options);
const plugging = (plugins, rest) => ({
  files: APP,
  edits: EDITS,
  config: (_bundler, project) => ({ ...rest, plugins: plugins(project) }),
});

function extracting(
  { exports },
  { loaders = [], rules = [], plugins = [], filename = '[name].css' } = {},
) {
  const Extract = exports.CssExtractRspackPlugin ?? require('mini-css-extract-plugin');
  const use = [Extract.loader, 'css-loader', ...loaders];
  return {
    module: { rules: [{ test: /\.css$/, type: 'javascript/auto', use }, ...rules] },
    plugins: [new Extract({ filename }), ...plugins],
  };
}

function typeScript(options, plugins = []) {
  const rules = [{ test: /\.ts$/, loader: 'ts-loader', options }];
  return {
    entry: './index.ts',
    resolve: { extensions: ['.ts', '.js'] },
    module: { rules },
    plugins,
  };
}

module.exports = {
  'no plugin, with built-in CSS and an image': {
    files: STYLED,
    edits: STYLE_EDITS,
    config: () => ({
      experiments: { css: true },
      module: { rules: [{ test: /\.css$/, type: 'css' }] },
    }),
  },
  'html-webpack-plugin': {
    files: { ...APP, 'page.ejs': '<title>Page</title><p><%= 1 + 1 %></p>\n' },
    edits: [...EDITS, { 'page.ejs': '<title>Changed</title>\n' }],
    agreeing: ['index.html'],
    config: () => ({ plugins: [make('html-webpack-plugin', { template: './page.ejs' })] }),
  },
  'mini-css-extract-plugin, or CssExtractRspackPlugin': {
    files: STYLED,
    edits: STYLE_EDITS,
    config: (_bundler, project) => ({
      ...HASHED,
      ...extracting(project, { filename: '[name].[contenthash].css' }),
    }),
  },
  'style-loader and sass-loader': {
    files: {
      ...APP,
      'a.js': 'import "./a.scss";\n',
      'a.scss': '@use "./sizes";\n.a { margin: sizes.$gap }\n',
      '_sizes.scss': '$gap: 1px;\n',
    },
    edits: [{ '_sizes.scss': '$gap: 2px;\n' }, ...EDITS],
    config: () => ({
      module: { rules: [{ test: /\.scss$/, use: ['style-loader', 'css-loader', 'sass-loader'] }] },
    }),
  },
  'ts-loader': { files: TYPED, edits: TYPED_EDITS, config: () => typeScript({}) },
  'fork-ts-checker-webpack-plugin': {
    files: TYPED,
    edits: TYPED_EDITS,
    config: () =>
      typeScript({ transpileOnly: true }, [
        make('fork-ts-checker-webpack-plugin', { async: false }),
      ]),
  },
  'tsconfig-paths-webpack-plugin': {
    files: {
      ...APP,
      'index.js': 'import "@/a.js";\nimport("@/b.js");\n',
      'tsconfig.json': '{ "compilerOptions": { "baseUrl": ".", "paths": { "@/*": ["./*"] } } }',
    },
    edits: EDITS,
    skips: { rspack: 'it has no resolve.plugins' },
    config: () => ({ resolve: { plugins: [make('tsconfig-paths-webpack-plugin')] } }),
  },
  'babel-loader behind thread-loader': {
    files: APP,
    edits: EDITS,
    config() {
      const use = [
        { loader: 'thread-loader', options: { workers: 1 } },
        'babel-loader?cacheDirectory',
      ];
      return { module: { rules: [{ test: /\.js$/, exclude: /node_modules/, use }] } };
    },
  },
  'vue-loader': {
    files: {
      'index.js': 'import A from "./a.vue";\nconsole.log(A);\nimport("./b.vue");\n',
      'a.vue':
        '<template><p class="a">First</p></template>\n<style scoped>.a { margin: 1px }</style>\n',
      'b.vue': '<script setup>const b = "second";</script>\n<template><p>{{ b }}</p></template>\n',
    },
    edits: [
      { 'a.vue': '<template><p>Changed</p></template>\n' },
      { 'index.js': 'import("./b.vue");\n' },
    ],
    config: (_bundler, project) => ({
      externals: { vue: 'Vue' },
      ...extracting(project, {
        rules: [
          {
            test: /\.vue$/,
            loader: 'vue-loader',
            options: { experimentalInlineMatchResource: true },
          },
        ],
        plugins: [new (require('vue-loader').VueLoaderPlugin)()],
      }),
    }),
  },
  'Module Federation': {
    files: {
      ...APP,
      'index.js': 'import("./a.js");\nimport("./b.js");\n',
      'a.js': 'import "react";\nconsole.log("first");\n',
    },
    edits: [
      ...EDITS.slice(0, 2),
      { 'index.js': 'import("./a.js");\n', 'a.js': 'import "react";\n' },
    ],
    isBundlerAlone: true,
    config(_bundler, { exports: { container } }) {
      const Federation = container.ModuleFederationPluginV1 ?? container.ModuleFederationPlugin;
      const shared = { react: { requiredVersion: false } };
      return {
        plugins: [
          new Federation({
            name: 'app',
            filename: 'remote.js',
            exposes: { './b': './b.js' },
            shared,
          }),
        ],
      };
    },
  },
  '@vanilla-extract/webpack-plugin': {
    files: {
      ...APP,
      'a.js': 'import { box } from "./a.css.js";\nconsole.log(box);\n',
      'a.css.js':
        'import { style } from "@vanilla-extract/css";\nexport const box = style({ margin: "1px" });\n',
      'package.json': '{ "name": "app" }',
    },
    edits: [
      {
        'a.css.js':
          'import { style } from "@vanilla-extract/css";\nexport const box = style({ margin: "2px" });\n',
      },
      ...EDITS.slice(1),
    ],
    config: (_bundler, project) =>
      extracting(project, {
        plugins: [new (require('@vanilla-extract/webpack-plugin').VanillaExtractPlugin)()],
      }),
  },
  '@tailwindcss/postcss': {
    files: {
      ...using('import "./main.css";\n', (n) => `export default "m-${n}";\n`).files,
      'main.css':
        '@import "tailwindcss/theme";\n@import "tailwindcss/utilities" source(none);\n@source "./*.js";\n',
    },
    edits: [{ 'a.js': 'export default "m-3";\n' }],
    config(_bundler, project) {
      const options = { postcssOptions: { config: false, plugins: ['@tailwindcss/postcss'] } };
      return extracting(project, { loaders: [{ loader: 'postcss-loader', options }] });
    },
  },
  '@unocss/webpack': {
    ...using('import "uno.css";\n', (n) => `export default "m-${n}";\n`, 'jsx'),
    config: async (bundler, project) =>
      extracting(project, await official('unocss', bundler, project)),
  },
  '@stylexjs/unplugin': {
    ...using(
      'import "./main.css";\n',
      (n) =>
        `import * as stylex from "@stylexjs/stylex";\nconsole.log(stylex.props(stylex.create({ box: { margin: "${n}px" } }).box));\n`,
    ),
    more: { 'main.css': 'body { margin: 0 }\n' },
    config: async (bundler, project) =>
      extracting(project, await official('stylex', bundler, project)),
  },
  '@wyw-in-js/webpack-loader': {
    ...using(
      '',
      (n) => `import { css } from "@linaria/core";\nconsole.log(css\`\n  margin: ${n}px;\n\`);\n`,
    ),
    config: async (bundler, project) =>
      extracting(project, await official('linaria', bundler, project)),
  },
  'unplugin-icons': {
    ...using(
      '',
      (n) =>
        `import icon from "~icons/eva/${['', 'home', 'bell', 'book'][n]}-fill";\nconsole.log(icon);\n`,
    ),
    config: (bundler, project) => official('icons', bundler, project),
  },
  'svg-sprite-loader': {
    ...using('', (n) => `import icon from "./${n}.svg";\nconsole.log(icon);\n`),
    more: Object.fromEntries(
      [1, 2, 3].map((n) => [`${n}.svg`, `<svg viewBox="0 0 9 9"><circle r="${n}"/></svg>\n`]),
    ),
    agreeing: ['sprite.svg'],
    config: () => ({
      output: { publicPath: '/' },
      module: {
        rules: [{ test: /\.svg$/, loader: 'svg-sprite-loader', options: { extract: true } }],
      },
      plugins: [make('svg-sprite-loader/plugin')],
    }),
  },
  'copy-webpack-plugin': {
    files: { ...APP, 'public/one.txt': 'one\n' },
    edits: [{ 'public/one.txt': 'changed\n' }, { 'public/two.txt': 'two\n' }],
    skips: { rspack: 'version 14 never ends there' },
    config: () => ({ plugins: [make('copy-webpack-plugin', { patterns: ['public'] })] }),
  },
  'terser-webpack-plugin and css-minimizer-webpack-plugin': {
    files: STYLED,
    edits: STYLE_EDITS,
    config(_bundler, project) {
      const minimizer = ['terser-webpack-plugin', 'css-minimizer-webpack-plugin'].map((it) =>
        make(it, { parallel: false }),
      );
      return {
        ...HASHED,
        ...extracting(project),
        devtool: 'source-map',
        optimization: { minimizer },
      };
    },
  },
  'compression-webpack-plugin': plugging(() => [
    make('compression-webpack-plugin', { minRatio: Infinity }),
  ]),
  'webpack-manifest-plugin': plugging(
    () => [new (require('webpack-manifest-plugin').WebpackManifestPlugin)()],
    HASHED,
  ),
  'assets-webpack-plugin': plugging(
    ({ folder }) => [make('assets-webpack-plugin', { path: join(folder, 'dist') })],
    HASHED,
  ),
  'webpack-stats-plugin': {
    ...plugging(() => [new (require('webpack-stats-plugin').StatsWriterPlugin)()]),
    agreeing: ['stats.json'],
  },
  '@loadable/webpack-plugin': plugging(() => [make('@loadable/webpack-plugin')]),
  'case-sensitive-paths-webpack-plugin': plugging(() => [
    make('case-sensitive-paths-webpack-plugin'),
  ]),
  'dotenv-webpack': {
    files: { ...APP, 'a.js': 'console.log(process.env.GREETING);\n', '.env': 'GREETING=hello\n' },
    edits: EDITS,
    config: () => ({ plugins: [make('dotenv-webpack')] }),
  },
  'webpack-subresource-integrity': {
    ...plugging(
      () => [
        make('html-webpack-plugin'),
        new (require('webpack-subresource-integrity').SubresourceIntegrityPlugin)(),
      ],
      { ...HASHED, output: { ...HASHED.output, crossOriginLoading: 'anonymous' } },
    ),
    skips: { rspack: 'it has a plugin of its own for this' },
  },
  'import-glob-loader': {
    files: {
      'index.js': 'import "./parts/*.js";\n',
      'parts/a.js': APP['a.js'],
      'parts/b.js': APP['b.js'],
    },
    edits: [{ 'parts/c.js': 'console.log("third");\n' }],
    config: () => ({ module: { rules: [{ test: /index\.js$/, loader: 'import-glob-loader' }] } }),
  },
  'license-webpack-plugin': {
    ...plugging(() => [new (require('license-webpack-plugin').LicenseWebpackPlugin)()]),
    more: { 'a.js': 'import "react";\n' },
  },
};

async function official(engine, bundler, { folder }) {
  return (await import('../official.js')).OFFICIAL[engine](bundler, folder);
}
