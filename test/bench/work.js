// The projects that are built.
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { transformSync } from 'esbuild';
import { backdate } from '../support/backdate.js';
import { marker, stamp } from './transform.cjs';

const GROUP = 50;

/** Small modules in folders of 50. One in `every` has the markers; if `areApart`, one has each. */
export function synthetic(folder, { modules, every = 20, count = 1, areApart = false, isOneLine }) {
  const context = join(folder, 'src');
  const imports = (names) => names.map((name) => `import './${name}';\n`).join('');
  const write = (name, text) => {
    writeFileSync(join(context, name), text);
    backdate(join(context, name));
  };
  const groups = Array.from({ length: modules / GROUP }, (_, group) => {
    mkdirSync(join(context, `g${group}`), { recursive: true });
    const names = Array.from({ length: GROUP }, (_, position) => {
      const id = group * GROUP + position;
      const plugins = [...Array(count).keys()].filter((it) => id % every === (areApart ? it : 0));
      const note = plugins.map((index) => marker(index)).join(' ') || 'plain';
      write(
        `g${group}/m${id}.js`,
        isOneLine
          ? `export default ${id}; // ${note}\n`
          : `// ${note}\nexport function scale${id}(value) {\n  return value * ${id};\n}\n`,
      );
      return `m${id}.js`;
    });
    write(`g${group}/index.js`, imports(names));
    return `g${group}/index.js`;
  });
  write('index.js', imports(groups));
  return {
    folder,
    context,
    count,
    entry: './index.js',
    edited: join(context, 'g0/m0.js'),
    expected: (modules / every) * count,
  };
}

/** Synthetic modules for an unplugin. Its `resolveId` sends one import to a file that has a stamp. */
export function forCompat(job, hooks) {
  writeFileSync(join(job.context, 'stamped.js'), stamp(0));
  backdate(join(job.context, 'stamped.js'));
  return { ...job, hooks, ...(hooks.includes('resolveId') && { expected: 1 }) };
}

/** The playground's sources and packages, without its plugins. */
export function playground(folder) {
  const context = join(folder, 'site');
  cpSync('playground/site', context, { recursive: true });
  // As JavaScript, so that no loader but the measured one runs.
  for (const file of readdirSync(context, { recursive: true }).filter((it) => it.endsWith('.ts'))) {
    const { code } = transformSync(readFileSync(join(context, file), 'utf8'), { loader: 'ts' });
    writeFileSync(join(context, file.replace(/ts$/, 'js')), code.replaceAll('.ts"', '.js"'));
  }
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'));
  const entry = ['index', 'scene', 'packages'].map((page) => `./pages/${page}.js`);
  return {
    folder,
    context,
    entry,
    count: 1,
    words: ['Vector3'],
    edited: join(context, 'pages/scene.js'),
  };
}
