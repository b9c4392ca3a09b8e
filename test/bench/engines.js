// Projects that use an engine, for the playground's plugin and for the official one.
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { backdate } from '../support/backdate.js';

const require = createRequire(import.meta.url);
const GROUP = 50;
/** How many different uses an edit goes through. */
const EDITS = 30;

/** Each icon's name by its body. Some have the same one. */
export const ICONS = new Map(
  Object.entries(require('@iconify-json/eva/icons.json').icons).map(([name, { body }]) => [
    body,
    name,
  ]),
);

/** `use(n)` is a module that uses the engine: for a width of n pixels, or the nth icon, chunk or image. */
export const ENGINES = {
  unocss: {
    first: 'uno.css',
    extension: 'jsx',
    use: (n) => `export const look = "w-${n}px";`,
    construction: 'UnoPlugin({ test: /\\.jsx$/ })',
  },
  stylex: {
    // The official plugin adds its rules to a stylesheet that is there.
    first: './base.css',
    use: (n) =>
      `import * as stylex from '@stylexjs/stylex';\nexport const look = stylex.create({ box: { width: ${n} } });`,
    construction: 'StylexPlugin()',
  },
  linaria: {
    use: (n) =>
      `import { css } from '@linaria/core';\nexport const look = css\`width: \${${n}}px;\`;`,
    construction: 'LinariaPlugin()',
  },
  icons: {
    use: (n) => `export { default } from '~icons/eva/${[...ICONS.values()][n]}';`,
    construction: 'IconsPlugin()',
  },
  'service-worker': {
    use: (n) =>
      `export const load = () => import(/* webpackChunkName: "lazy-${n}" */ './m1.js?${n}');`,
    files: {
      'sw.js':
        "import { precacheAndRoute } from 'workbox-precaching';\nprecacheAndRoute(self.__WB_MANIFEST);",
    },
    construction: "ServiceWorkerPlugin({ source: './sw.js' })",
  },
  images: {
    // Each plugin reads its own key of the query.
    use: (n) => `export { default } from './photo.jpg?w=${100 + n}&size=${100 + n}';`,
    files: { 'photo.jpg': readFileSync('playground/apps/album/photo.jpg') },
    construction: 'ImagesPlugin()',
  },
};

/** Every tenth module uses the engine. Gives the job for `build.cjs`. */
export function engineProject(folder, engine, modules) {
  const { first, extension = 'js', use, files = {}, construction } = ENGINES[engine];
  const context = join(folder, 'src');
  const write = (name, text) => {
    writeFileSync(join(context, name), text);
    backdate(join(context, name));
  };
  const imports = (requests) => requests.map((it) => `import '${it}';\n`).join('');
  mkdirSync(context, { recursive: true });
  symlinkSync(resolve('test/hosts/node_modules'), join(folder, 'node_modules'));
  const groups = Array.from({ length: modules / GROUP }, (_, group) => {
    const names = Array.from({ length: GROUP }, (_, position) => {
      const id = group * GROUP + position;
      const name = `./m${id}.${id % 10 ? 'js' : extension}`;
      write(
        name,
        id % 10 ? `export const scale${id} = (value) => value * ${id};\n` : use(id / 10 + 1),
      );
      return name;
    });
    write(`g${group}.js`, imports(names));
    return `./g${group}.js`;
  });
  for (const [name, content] of Object.entries(files)) write(name, content);
  write('base.css', 'body { margin: 0 }');
  write('index.js', imports([first ?? [], groups].flat()));

  // Compiled, as a published plugin would be.
  const plugin = join(folder, 'plugin.mjs');
  const contents = `import * as all from './${engine}.ts'; export default () => new all.${construction};`;
  const { text } = buildSync({
    stdin: { contents, resolveDir: 'playground/plugins' },
    bundle: true,
    packages: 'external',
    format: 'esm',
    platform: 'node',
    write: false,
  }).outputFiles[0];
  const fromHere = (_, name) =>
    JSON.stringify(name.startsWith('node:') ? name : resolvePackage(name));
  writeFileSync(plugin, text.replace(/(?<=from |import\()"([^"]+)"/g, fromHere));

  const uses = modules / 10;
  const versions = Array.from({ length: EDITS }, (_, index) => use(uses + 1 + index));
  return {
    folder,
    context,
    engine,
    plugin,
    uses,
    versions,
    entry: './index.js',
    edited: join(context, `m0.${extension}`),
  };
}

function resolvePackage(name) {
  return pathToFileURL(require.resolve(name)).href;
}
