// ts-loader's type check in watch mode, when its modules have a loader of this library before it.
import { TimeAnalyticsPlugin } from 'ploadin/timing';
import { expect } from 'vitest';
import { fixture, flat, run } from '../matrix.js';
import { probe } from '../support/ploadins.js';

const FILES = {
  'index.js': 'export { default } from "./a";',
  'a.ts': 'import b from "./b"; import c from "./c"; export default [b, c];',
  'b.ts': 'export default "b";',
  'c.ts': 'export default "c";',
  'tsconfig.json': JSON.stringify({
    compilerOptions: { module: 'es2020', target: 'es2020', lib: ['es5'], types: [] },
  }),
};

const configWith = (plugin, ...before) => ({
  plugins: [plugin],
  module: { rules: [{ test: /\.ts$/, use: ['ts-loader', ...before] }] },
  resolve: { extensions: ['.ts', '.js'] },
});

const expand = (_context, text) => text.replaceAll('MACRO', '"expanded"');
const withRule = (enforce) =>
  configWith(probe({ setup: ({ rule }) => rule({ test: /\.ts$/, enforce }), loader: expand }));

for (const [what, config] of Object.entries({
  'a rule': () => withRule('pre'),
  'a rule, under timing': ({ folder }) =>
    TimeAnalyticsPlugin.wrap(withRule('pre'), { outputFile: `${folder}/dist/timing.json` }),
  asLoader() {
    const plugin = probe({ loader: expand });
    return configWith(plugin, plugin.asLoader);
  },
})) {
  fixture(
    `ts-loader checks the types of what ${what} gives, after edits too`,
    async ({ watch }) => {
      const project = await watch({ ...FILES, 'b.ts': 'export default MACRO;' }, config);
      const after = async (edit) => [...run(await project.edit(edit)).default];
      expect(await after({ 'c.ts': 'export default "new";' })).toEqual(['expanded', 'new']);
      expect(await after({ 'b.ts': 'export default MACRO + 2;' })).toEqual(['expanded2', 'new']);
      expect(await after({ 'b.ts': 'export default "b";' })).toEqual(['b', 'new']);
    },
  );
}

fixture('ts-loader follows edits if its first module was virtual', async ({ watch }) => {
  const serving = () =>
    probe({ setup: ({ virtual }) => virtual('virtual:a.ts', () => FILES['a.ts']) });
  const files = { ...FILES, 'index.js': 'export { default } from "virtual:a.ts";' };
  const project = await watch(files, () => configWith(serving()));
  const result = await project.edit({ 'b.ts': 'export default "new";' });
  expect([...run(result).default]).toEqual(['new', 'c']);
});

fixture(
  'ts-loader finds a wrong use of the type that a rule has given another file',
  async ({ watch }) => {
    const files = { ...FILES, 'b.ts': 'export default MACRO;' };
    const project = await watch(files, () => withRule());
    const { errors } = await project.edit({
      'c.ts': 'import b from "./b"; export default b.nope;',
    });
    expect(errors).toHaveLength(1);
    expect(flat(errors)).toMatch(/'nope' does not exist on type '"expanded"'/);
  },
  { skip: ({ name }) => name === 'rspack' && 'ts-loader 9.6 throws on any type error there' },
);
