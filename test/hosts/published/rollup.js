// node rollup.js <plugin> <word>: Rollup's own bundle of the project in the working directory.
import { resolve } from 'node:path';
import { rollup } from 'rollup';
import { EXTERNALS, importPlugin, PUBLISHED } from './plugins.js';

const [name, word] = process.argv.slice(2);
const dir = resolve('by-rollup');
const plugins = [(await importPlugin(name))(PUBLISHED[name].options(word, dir))];
const bundle = await rollup({ input: { main: 'index.js' }, external: EXTERNALS, plugins });
await bundle.write({ dir, format: 'cjs', exports: 'named', dynamicImportInCjs: false });
await bundle.close();
