// node rollup.js <plugin> <word>: Rollup's own bundle of the project in the working directory.
import { resolve } from 'node:path';
import { rollup } from 'rollup';
import { EXTERNALS, importPlugin, PUBLISHED } from './plugins.js';

const [name, word] = process.argv.slice(2);
const dir = resolve('by-rollup');
/** Rollup itself knows no CSS. */
const extracting = {
  transform(source, id) {
    return id.endsWith('.css')
      ? this.emitFile({ type: 'asset', fileName: 'main.css', source }) && ''
      : null;
  },
};
const plugins = [(await importPlugin(name))(PUBLISHED[name].options(word, dir)), extracting];
const bundle = await rollup({ input: { main: 'index.js' }, external: EXTERNALS, plugins });
await bundle.write({ dir, format: 'cjs', exports: 'named', dynamicImportInCjs: false });
await bundle.close();
