// Small apps as each framework's own template sets them up. `plugin` is code that lists more plugins.
const manifest = (build, packages, more) => ({
  'package.json': JSON.stringify({
    name: 'app',
    private: true,
    scripts: { build },
    devDependencies: Object.fromEntries(packages.map((it) => [it, '*'])),
    ...more,
  }),
});
const HOSTS = 'test/hosts/node_modules';
const FRAMEWORKS = 'test/frameworks/node_modules';
const REACT_APP = {
  'src/index.jsx': `import { createRoot } from 'react-dom/client';
    import { App } from './App.jsx';
    createRoot(document.getElementById('root')).render(<App />);`,
  'src/App.jsx': `import './App.css';
    export const App = () => <h1 className="title">{'@hello'}</h1>;`,
  'src/App.css': '.title { margin: 1px }',
};

/** WordsPlugin fills a file that another plugin emits. It keeps its words in a field, so it has none on a warm cache. */
export const FAULTY_FILES = {
  'words-loader.cjs': `module.exports = function (source) {
      globalThis.wordsPlugin.found.set(this.resourcePath, source.match(/(?<=')@\\w+(?=')/g) ?? []);
      return source;
    };`,
  'file-plugin.cjs': `module.exports = class FilePlugin {
      apply({ hooks, webpack }) {
        hooks.thisCompilation.tap('file', (it) => it.hooks.processAssets.tap({ name: 'file', stage: -1 }, () =>
          it.emitAsset('words.txt', new webpack.sources.RawSource(''))));
      }
    };`,
  'words-plugin.cjs': `module.exports = class WordsPlugin {
      found = new Map();
      apply(compiler) {
        globalThis.wordsPlugin = this;
        const loader = require.resolve('./words-loader.cjs');
        compiler.options.module.rules.push({ test: /\\.(jsx?|vue)$/, exclude: /node_modules/, enforce: 'pre', loader });
        compiler.hooks.thisCompilation.tap('words', (it) => it.hooks.processAssets.tap('words', () => {
          const words = [...new Set([...this.found.values()].flat())].sort();
          it.updateAsset('words.txt', new compiler.webpack.sources.RawSource(words.join()));
        }));
      }
    };`,
};
export const WORDS_PLUGIN = `new (require('./file-plugin.cjs'))(), new (require('./words-plugin.cjs'))()`;

export const rsbuild = (plugin) => ({
  packages: HOSTS,
  sources: {
    ...manifest('rsbuild build', ['@rsbuild/core']),
    ...REACT_APP,
    'rsbuild.config.mjs': `import { createRequire } from 'node:module';
      import { defineConfig } from '@rsbuild/core';
      import { pluginReact } from '@rsbuild/plugin-react';
      const require = createRequire(import.meta.url);
      const own = [${plugin}].map((it) => ({
        name: 'my-' + it.constructor.name,
        setup: (api) => api.modifyRspackConfig(({ plugins }) => void plugins.push(it)),
      }));
      export default defineConfig({ plugins: [pluginReact(), ...own] });`,
  },
});

export const vueCli = (plugin) => ({
  packages: FRAMEWORKS,
  sources: {
    ...manifest('vue-cli-service build', ['@vue/cli-service', '@vue/cli-plugin-babel', 'core-js'], {
      browserslist: ['> 1%', 'last 2 versions', 'not dead', 'not ie 11'],
    }),
    'babel.config.js': `module.exports = { presets: ['@vue/cli-plugin-babel/preset'] };`,
    // In a thread, the loader could not reach its plugin.
    'vue.config.js': `module.exports = { parallel: ${!plugin}, configureWebpack: { plugins: [${plugin}] } };`,
    'public/index.html':
      '<!doctype html><html><head><title><%= htmlWebpackPlugin.options.title %></title></head><body><div id="app"></div></body></html>',
    'public/robots.txt': 'User-agent: all',
    'src/main.js': `import { createApp } from 'vue';
      import App from './App.vue';
      createApp(App).mount('#app');`,
    'src/App.vue': `<template><Hello :text="text" /></template>
      <script>
      import Hello from './components/Hello.vue';
      export default { components: { Hello }, data: () => ({ text: '@hello' }) };
      </script>`,
    'src/components/Hello.vue': `<template><h1>{{ text }}</h1></template>
      <script>export default { props: ['text'] };</script>
      <style scoped>h1 { margin: 1px }</style>`,
  },
});

export const wpScripts = (plugin) => ({
  packages: FRAMEWORKS,
  sources: {
    ...manifest('wp-scripts build --blocks-manifest', ['@wordpress/scripts']),
    ...(plugin && {
      'webpack.config.js': `const config = require('@wordpress/scripts/config/webpack.config');
        module.exports = { ...config, plugins: [...config.plugins, ${plugin}] };`,
    }),
    'src/hello/block.json': JSON.stringify({
      apiVersion: 3,
      name: 'app/hello',
      title: 'Hello',
      editorScript: 'file:./index.js',
      style: 'file:./style-index.css',
    }),
    'src/hello/index.js': `import { registerBlockType } from '@wordpress/blocks';
      import './style.scss';
      import Edit from './edit';
      import metadata from './block.json';
      registerBlockType(metadata.name, { edit: Edit });`,
    'src/hello/edit.js': `export default () => <p>{'@hello'}</p>;`,
    'src/hello/style.scss': '.wp-block-app-hello { padding: 2px }',
  },
});

export const encore = (plugin) => ({
  packages: FRAMEWORKS,
  sources: {
    ...manifest('encore production --progress', ['@symfony/webpack-encore']),
    'webpack.config.js': `const Encore = require('@symfony/webpack-encore');
      if (!Encore.isRuntimeEnvironmentConfigured()) Encore.configureRuntimeEnvironment('dev');
      Encore.setOutputPath('public/build/')
        .setPublicPath('/build')
        .addEntry('app', './assets/app.js')
        .splitEntryChunks()
        .enableSingleRuntimeChunk()
        .cleanupOutputBeforeBuild()
        .enableSourceMaps(!Encore.isProduction())
        .enableVersioning(Encore.isProduction())
        .enableSassLoader();
      for (const plugin of [${plugin}]) Encore.addPlugin(plugin);
      module.exports = Encore.getWebpackConfig();`,
    'assets/app.js': `import './styles/app.scss';
      import { greeting } from './greeting.js';
      console.log(greeting);`,
    'assets/greeting.js': `export const greeting = '@hello';`,
    'assets/styles/app.scss': '@import "colours";\nbody { color: $text; margin: 1px }',
    'assets/styles/_colours.scss': '$text: #111;',
  },
});

/** Turbopack, which is the default, takes no plugins. */
export const next = (plugin, flag = '--webpack') => ({
  packages: HOSTS,
  sources: {
    ...manifest(`next build ${flag}`, ['next', 'react', 'react-dom']),
    'next.config.js': plugin
      ? `module.exports = { webpack(config) { config.plugins.push(${plugin}); return config } };`
      : 'module.exports = {};',
    'app/layout.jsx': `import './globals.css';
      export const metadata = { title: 'My app' };
      export default function Layout({ children }) { return <html lang="en"><body>{children}</body></html> }`,
    'app/globals.css': 'body { margin: 1px }',
    'app/page.jsx': `import { Counter } from './counter.jsx';
      async function save() { 'use server' }
      export default function Page() { return <form action={save}>{'@hello'}<Counter /></form> }`,
    'app/counter.jsx': `'use client';
      export function Counter() { return <button>{'@count'}</button> }`,
    'public/robots.txt': 'User-agent: all',
  },
});

export const docusaurus = (plugin) => ({
  packages: FRAMEWORKS,
  sources: {
    ...manifest(`docusaurus build${plugin && ' --no-minify'}`, [
      '@docusaurus/core',
      '@docusaurus/preset-classic',
    ]),
    'docusaurus.config.js': `module.exports = {
        title: 'My site',
        url: 'https://example.com',
        baseUrl: '/',
        presets: [['classic', { docs: { sidebarPath: './sidebars.js' }, blog: false, theme: { customCss: './src/css/custom.css' } }]],
        plugins: [${plugin && `() => ({ name: 'words', configureWebpack: (_config, isServer) => (isServer ? {} : { plugins: [${plugin}] }) })`}],
      };`,
    'sidebars.js': `module.exports = { docs: ['intro', 'more'] };`,
    'docs/intro.md':
      '---\nid: intro\ntitle: Intro\n---\n\nRead [more](./more.md) today\n\n:::tip\nA tip\n:::\n',
    'docs/more.md': '# More\n\n```js\nconst a = 1;\n```\n',
    'src/css/custom.css': ':root { --ifm-code-font-size: 95% }',
    'src/pages/index.js': `import Layout from '@theme/Layout';
      export default function Home() { return <Layout title="Home">{'@hello'}</Layout> }`,
  },
});
