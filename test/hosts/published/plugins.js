// Published plugins, each with a small project. A line holds:
//
// - `options(word)`: the plugin's options. The word is "one" at first, and then "two".
// - `files`, `edit`: the project, and a later change to it. Its entry is `index.js`.
// - `values`: the entry's default export at first, with the other options, and after the edit.
// - `whileClosed`: a last change, which is made between two starts. `values` then has a fourth item.
// - `observe(value, files)`: what is compared instead, if the output's other files count too.
// - `isUnplugin`, `settings`, `member`: how it is wrapped. `after`: plugins that it needs before it.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { exporting, from } from '../../support/sources.js';

const pick = (word, one, two) => (word === 'one' ? one : two);
const svg = (text) => `<svg>${text}</svg>`;

const icons = (query) =>
  `import a from "~icons/eva/bell-fill${query}"; import b from "~icons/own/a"; export default [a, b];`;

const RENDERING = `import { createSSRApp } from 'vue';
  import { renderToString } from 'vue/server-renderer';
  import App from './App.vue';
  export default renderToString(createSSRApp(App)).then((it) => it.replace(/ data-v-\\w+/g, ' scoped'));`;
const component = (text, style) =>
  `<script setup>const text = '${text}'</script><template><p>{{ text }}<!-- c --></p></template>
  <style scoped lang="scss">$tag: 'p'; #{$tag} { ${style}: 0 }</style>`;
const page = (text) => `<script>export default {}</script><template>${text}</template>`;

export const PUBLISHED = {
  '@rollup/plugin-yaml': {
    options: (word) => ({
      transform: pick(
        word,
        (it) => it,
        (it) => it.name,
      ),
    }),
    files: { 'index.js': from('./a.yaml'), 'a.yaml': 'name: a' },
    edit: { 'a.yaml': 'name: b' },
    values: [{ name: 'a' }, 'a', 'b'],
  },
  '@rollup/plugin-replace': {
    options: (word) => ({ preventAssignment: true, __WORD__: JSON.stringify(word) }),
    settings: { filter: { transform: { code: '__WORD__' } } },
    files: { 'index.js': from('./a.js'), 'a.js': 'export default String(__WORD__)' },
    edit: { 'a.js': 'export default __WORD__ + "!"' },
    values: ['one', 'two', 'two!'],
  },
  '@rollup/plugin-alias': {
    options: (word) => ({ entries: { '@': resolve(word) } }),
    files: {
      'index.js': from('@/a'),
      'one/a.js': exporting(1),
      'two/a.js': exporting(2),
      'two/b.js': exporting(3),
    },
    edit: { 'index.js': from('@/b') },
    values: ['1', '2', '3'],
  },
  '@rollup/plugin-virtual': {
    options: (word) => ({ word: exporting(word), 'src/made.js': 'export default 7 * 6;' }),
    files: { 'index.js': from('word') },
    edit: { 'index.js': from('./src/made.js') },
    values: ['one', 'two', 42],
  },
  '@rollup/plugin-inject': {
    options: (word) => ({ WORD: resolve(`${word}.js`) }),
    files: { 'index.js': 'export default WORD', 'one.js': exporting(1), 'two.js': exporting(2) },
    edit: { 'index.js': 'export default [WORD, ((WORD) => WORD)(3)]' },
    values: ['1', '2', ['2', 3]],
  },
  '@rollup/plugin-url': {
    options: (word) => ({ limit: 0, fileName: `${word}-[name][extname]` }),
    files: { 'index.js': from('./a.svg'), 'a.svg': svg('a') },
    edit: { 'a.svg': svg('b') },
    observe: (name, files) => [name, files[name]],
    values: [
      ['one-a.svg', svg('a')],
      ['two-a.svg', svg('a')],
      ['two-a.svg', svg('b')],
    ],
  },
  '@rollup/plugin-json': {
    options: (word) => ({ namedExports: word === 'one' }),
    rules: [{ test: /\.json$/, type: 'javascript/auto' }],
    files: {
      'index.js':
        'import * as all from "./a.json"; export default [Object.keys(all).sort(), all.default]',
      'a.json': '{"a":1}',
    },
    edit: { 'a.json': '{"a":2}' },
    values: [
      [['a', 'default'], { a: 1 }],
      [['default'], { a: 1 }],
      [['default'], { a: 2 }],
    ],
  },
  '@rollup/plugin-dsv': {
    options: (word) => (word === 'one' ? {} : { processRow: (row) => ({ a: +row.a }) }),
    files: { 'index.js': from('./a.csv'), 'a.csv': 'a\n1' },
    edit: { 'a.csv': 'a\n2' },
    values: [[{ a: '1' }], [{ a: 1 }], [{ a: 2 }]],
  },
  '@rollup/plugin-strip': {
    options: (word) => ({ functions: [`all.${pick(word, 'push', 'unshift')}`] }),
    files: { 'index.js': 'const all = []; all.push(1); all.unshift(2); export default all;' },
    edit: { 'index.js': 'const all = []; all.push(3); all.unshift(4); export default all;' },
    values: [[2], [1], [3]],
  },
  '@rollup/plugin-image': {
    options: (word) => ({ dom: word === 'two' }),
    files: {
      'index.js': 'import "./dom.js"; export { default } from "./a.gif";',
      'dom.js': 'globalThis.Image = class {};',
      'a.gif': 'GIF',
    },
    edit: { 'a.gif': 'FIG' },
    values: [
      'data:image/gif;base64,R0lG',
      { src: 'data:image/gif;base64,R0lG' },
      { src: 'data:image/gif;base64,RklH' },
    ],
  },
  '@rollup/plugin-graphql': {
    options: (word) => ({ exclude: pick(word, undefined, '**/none.gql') }),
    files: {
      'index.js':
        'import query from "./a.gql"; export default query.definitions.map((it) => it.name.value)',
      'a.gql': '#import "./b.gql"\nquery A { ...B }',
      'b.gql': 'fragment B on T { a }',
    },
    edit: { 'b.gql': 'fragment B on T { ...C }\nfragment C on T { a }' },
    values: [
      ['A', 'B'],
      ['A', 'B'],
      ['A', 'B', 'C'],
    ],
  },
  '@rollup/plugin-sucrase': {
    options: (word) => ({ transforms: ['typescript', 'jsx'], jsxPragma: word, production: true }),
    files: {
      'index.js': from('./a.jsx'),
      'a.jsx': 'import { one, two } from "./b"; export default <a />;',
      'b.ts': 'export const one = (it: string) => it + 1, two = (it: string) => it + 2;',
    },
    edit: { 'a.jsx': 'import { two } from "./b"; export default <b />;' },
    values: ['a1', 'a2', 'b2'],
  },
  '@rollup/plugin-dynamic-import-vars': {
    options: (word) => ({ errorWhenNoFilesFound: word === 'two' }),
    files: {
      'index.js':
        'const load = (it) => import(`./pages/${it}.js`); export default load("a").then((it) => it.default);',
      'pages/a.js': exporting('a'),
      'pages/b.js': exporting('b'),
    },
    edit: {
      'index.js':
        'const load = (it) => import(`./pages/${it}.js`); export default load("c").catch((it) => it.message);',
    },
    values: ['a', 'a', 'Unknown variable dynamic import: ./pages/c.js'],
  },
  '@rollup/plugin-terser': {
    options: (word) => ({ maxWorkers: 1, compress: { global_defs: { WORD: word } } }),
    files: { 'index.js': 'export default WORD' },
    edit: { 'index.js': 'export default WORD + "!"' },
    values: ['one', 'two', 'two!'],
  },
  '@rollup/plugin-babel': {
    options: (word) => ({
      babelHelpers: 'bundled',
      skipPreflightCheck: true,
      plugins: [
        [
          (_babel, given) => ({
            visitor: {
              NumericLiteral: (it) =>
                void it.replaceWithSourceString(`"${given.word} ${it.node.value}"`),
            },
          }),
          { word },
        ],
      ],
    }),
    files: { 'index.js': 'export default String(1)' },
    edit: { 'index.js': 'export default String(2)' },
    values: ['one 1', 'two 1', 'two 2'],
  },
  '@mdx-js/rollup': {
    options: (word) => ({
      remarkPlugins: [
        [(depth) => (tree) => void (tree.children[0].depth = depth), pick(word, 1, 2)],
      ],
    }),
    files: {
      'index.js':
        'import { renderToStaticMarkup } from "react-dom/server"; import Page from "./a.mdx"; export default renderToStaticMarkup(Page({}));',
      'a.mdx': '# a {1 + 1}',
    },
    edit: { 'a.mdx': '# *b*' },
    values: ['<h1>a 2</h1>', '<h2>a 2</h2>', '<h2><em>b</em></h2>'],
  },
  'rollup-plugin-string': {
    member: 'string',
    options: (word) => ({ include: pick(word, '**/*.txt', '**/{*.txt,b.js}') }),
    files: {
      'index.js': 'import a from "./a.txt"; import b from "./b.js"; export default [a, b]',
      'a.txt': 'a',
      'b.js': 'export default 1',
    },
    edit: { 'a.txt': 'A' },
    values: [
      ['a', 1],
      ['a', 'export default 1'],
      ['A', 'export default 1'],
    ],
  },
  'rollup-plugin-copy': {
    options: (word, output) => ({
      targets: [{ src: 'a.txt', dest: output, rename: `${word}.txt` }],
    }),
    files: { 'index.js': exporting(1), 'a.txt': 'a' },
    edit: { 'index.js': exporting(2), 'a.txt': 'b' },
    observe: (value, files) => [value, files['two.txt'] ?? `one ${files['one.txt']}`],
    values: [
      ['1', 'one a'],
      ['1', 'a'],
      ['2', 'b'],
    ],
  },
  '@stylexjs/unplugin': {
    member: 'rollup',
    options: (word) => ({ classNamePrefix: word }),
    files: {
      'index.js': from('./a.js'),
      'a.js':
        'import * as stylex from "@stylexjs/stylex"; export default stylex.props(stylex.create({ a: { top: 1 } }).a).className',
    },
    edit: {
      'a.js':
        'import * as stylex from "@stylexjs/stylex"; export default stylex.props(stylex.create({ a: { top: 2 } }).a).className',
    },
    observe: (name, files) => [
      name.slice(0, 3),
      new RegExp(`${name}[^}]*top: ?(\\d)`).exec(Object.values(files).join())?.[1],
    ],
    values: [
      ['one', '1'],
      ['two', '1'],
      ['two', '2'],
    ],
  },
  'rollup-plugin-svelte': {
    options: (word) => ({
      emitCss: true,
      compilerOptions: { generate: 'server', cssHash: () => word },
    }),
    files: {
      'index.js':
        'import { render } from "svelte/server"; import App from "./App.svelte"; export default render(App).body;',
      'App.svelte': '<p>a</p><style>p { top: 0 }</style>',
    },
    edit: { 'App.svelte': '<p>b</p><style>p { left: 0 }</style>' },
    whileClosed: { 'App.svelte': '<p>c</p><style>p { right: 0 }</style>' },
    observe: (html, files) => [
      /<p.*p>/.exec(html)[0],
      /p\.(\w+ \{\s+\w+)/.exec(files['main.css'])[1].replace(/\W+/, ' '),
    ],
    values: [
      ['<p class="one">a</p>', 'one top'],
      ['<p class="two">a</p>', 'two top'],
      ['<p class="two">b</p>', 'two left'],
      ['<p class="two">c</p>', 'two right'],
    ],
  },
  'unplugin-vue': {
    isUnplugin: true,
    options: (word) => ({ template: { compilerOptions: { comments: word === 'two' } } }),
    files: { 'index.js': RENDERING, 'App.vue': component('a', 'top') },
    edit: { 'App.vue': component('b', 'left') },
    observe: (html, files) => [html, /p\[data-v-\w+\] \{\s+(\w+)/.exec(files['main.css'])?.[1]],
    values: [
      ['<p scoped>a</p>', 'top'],
      ['<p scoped>a<!-- c --></p>', 'top'],
      ['<p scoped>b<!-- c --></p>', 'left'],
    ],
  },
  'unplugin-icons': {
    isUnplugin: true,
    options: (word) => ({
      compiler: 'raw',
      defaultClass: word,
      customCollections: { own: (name) => readFileSync(`icons/${name}.svg`, 'utf8') },
    }),
    files: { 'index.js': icons(''), 'icons/a.svg': svg('a') },
    edit: { 'index.js': icons('?width=3em') },
    whileClosed: { 'icons/a.svg': svg('b') },
    observe: ([text, own]) => [
      /class="(\w+)"/.exec(text)[1],
      /width="(.*?)"/.exec(text)[1],
      />(\w)</.exec(own)[1],
    ],
    values: [
      ['one', '1.2em', 'a'],
      ['two', '1.2em', 'a'],
      ['two', '3em', 'a'],
      ['two', '3em', 'b'],
    ],
  },
  'unplugin-auto-import': {
    isUnplugin: true,
    options: (word) => ({ dts: false, dirs: [word], imports: ['vue'] }),
    files: {
      'index.js': 'export default ref(word()).value',
      'one/a.js': 'export const word = () => 1',
      'two/a.js': 'export const word = () => 2',
    },
    edit: { 'index.js': 'export default computed(() => word() + 1).value' },
    whileClosed: {
      'two/a.js': 'export const other = 0',
      'two/b.js': 'export const word = () => 3',
    },
    values: [1, 2, 3, 4],
  },
  'unplugin-vue-components': {
    isUnplugin: true,
    after: ['unplugin-vue'],
    options: (word) => ({ dts: false, dirs: [word] }),
    files: {
      'index.js': RENDERING,
      'App.vue': page('<Word />'),
      'one/Word.vue': page('<i>1</i>'),
      'two/Word.vue': page('<i>2</i>'),
      'two/Other.vue': page('<b>3</b>'),
    },
    edit: { 'App.vue': page('<Other />') },
    values: ['<i>1</i>', '<i>2</i>', '<b>3</b>'],
  },
  'unplugin-vue-router': {
    isUnplugin: true,
    after: ['unplugin-vue'],
    // With its own watcher it scans the pages only once, and stops that watcher after the first build.
    options: (word) => ({ dts: false, watch: false, routesFolder: word }),
    files: {
      'index.js':
        'import { routes } from "vue-router/auto-routes"; export default routes.map((it) => [it.path, it.meta?.title].join(""));',
      'one/index.vue': page('1'),
      'two/about.vue': page('2'),
    },
    edit: { 'two/about.vue': `${page('2')}<route>{ "meta": { "title": "!" } }</route>` },
    whileClosed: { 'two/new.vue': page('3') },
    values: [['/'], ['/about'], ['/about!'], ['/about!', '/new']],
  },
  '@intlify/unplugin-vue-i18n': {
    isUnplugin: true,
    options: (word) => ({ include: [resolve(word, '*.yaml')] }),
    settings: { framework: 'vite' },
    files: {
      'index.js': from('@intlify/unplugin-vue-i18n/messages'),
      'one/en.yaml': 'a: first',
      'two/de.yaml': 'a: zweite',
    },
    // It does not ask to watch its files.
    edit: {
      'two/de.yaml': 'a: dritte',
      'index.js': `${from('@intlify/unplugin-vue-i18n/messages')};`,
    },
    observe: (all) =>
      Object.entries(all).map(
        ([locale, it]) => `${locale} ${JSON.stringify(it).match(/first|zweite|dritte/)}`,
      ),
    values: [['en first'], ['de zweite'], ['de dritte']],
  },
};

/** What a project's packages are left to find at run time. */
export const EXTERNALS =
  /^(vue|vue-router(?!\/auto)|svelte|react|react-dom|@stylexjs\/stylex)(\/|$)/;

/** The factory of a Rollup plugin, or the instance of an unplugin. */
export async function importPlugin(name) {
  const { member } = PUBLISHED[name];
  const all = await import(name);
  return member ? (all[member] ?? all.default[member]) : all.default;
}
