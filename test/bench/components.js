// A project of server components, for the playground's plugin and for its two peers.
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { transformSync } from 'esbuild';
import { backdate } from '../support/backdate.js';

export const COMPONENTS = 'server-components';
/** The files that run during a build. */
export const PLUGIN_FILES = [`${COMPONENTS}.ts`, `${COMPONENTS}/directives.ts`];
const GROUP = 50;
const EDITS = 30;

const component = (text, head = '') =>
  `${head}import { createElement } from 'react';\nexport default () => createElement('p', null, '${text}');\n`;
const use = (n) => component(`use-${n}`, `'use client';\n`);
const parentOf = (names, head = '') =>
  `${head}${names.map((it) => `import ${it} from './${it}.js';`).join('\n')}
  import { createElement } from 'react';
  export default () => [${names}].map((it, key) => createElement(it, { key }));\n`;
const exporting = (...requests) =>
  requests.map((it, index) => `export * as part${index} from '${it}';\n`).join('');

/** The peers' entries bring in the same parts of React as the plugin's runtime. */
const ENTRIES = {
  'react-client.js': exporting('react-dom/client', 'react-server-dom-webpack/client'),
  'react-server.js': exporting(
    './react-payload.js',
    'react-dom/server',
    'react-server-dom-webpack/client',
  ),
  'react-payload.js': exporting('react-server-dom-webpack/server', './src/page.js'),
  'rspack-client.js': exporting('react-dom/client', 'react-server-dom-rspack/client'),
  'rspack-server.js': exporting(
    './rspack-html.js',
    'react-server-dom-rspack/server.node',
    './src/page.js',
  ),
  'rspack-html.js': exporting('react-dom/server', 'react-server-dom-rspack/client'),
};

/** Every tenth module is a client component. Gives the job for `components-build.cjs`. */
export function componentsProject(folder, modules) {
  const write = (name, text) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
    backdate(join(folder, name));
  };
  const groups = Array.from({ length: modules / GROUP }, (_, group) => {
    const ids = Array.from({ length: GROUP }, (_, position) => group * GROUP + position);
    for (const id of ids) write(`src/m${id}.js`, id % 10 ? component(id) : use(id / 10 + 1));
    write(`src/g${group}.js`, parentOf(ids.map((id) => `m${id}`)));
    return `g${group}`;
  });
  write('src/page.js', parentOf(groups, `'use server-entry';\n`));
  for (const [name, text] of Object.entries(ENTRIES)) write(name, text);
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'));

  // Compiled, as a published plugin would be.
  const parts = readdirSync(`playground/plugins/${COMPONENTS}`).map((it) => `${COMPONENTS}/${it}`);
  for (const name of [`${COMPONENTS}.ts`, 'scripts.ts', ...parts]) {
    const { code } = transformSync(readFileSync(`playground/plugins/${name}`, 'utf8'), {
      loader: 'ts',
    });
    const library = JSON.stringify(import.meta.resolve('ploadin'));
    write(
      `plugin/${name.replace('.ts', '.mjs')}`,
      code.replace(/\.ts\b(?=["`])/g, '.mjs').replace('"ploadin"', library),
    );
  }

  const uses = modules / 10;
  return {
    ...{ folder, uses, engine: COMPONENTS, script: 'components-build.cjs' },
    context: join(folder, 'src'),
    plugin: join(folder, `plugin/${COMPONENTS}.mjs`),
    versions: Array.from({ length: EDITS }, (_, index) => use(uses + 1 + index)),
    edited: join(folder, 'src/m0.js'),
  };
}
