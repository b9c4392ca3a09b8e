// A plugin's code is followed from one process to the next, and a start with no change stays warm.
import { execFile } from 'node:child_process';
import { cpSync, readFileSync, realpathSync, renameSync, symlinkSync, utimesSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import { fixture, require } from '../matrix.js';
import { backdate } from '../support/backdate.js';
import { diskCache } from '../support/compiler.js';
import { writeFiles } from '../support/files.js';
import { scratchFolder } from '../support/scratch.js';

const manifest = (name, version, more) => JSON.stringify({ name, version, ...more });
const pluginOf = (word, base = 'Ploadin') => `class Words extends ${base} {
    setup(build) { build.rule({ test: /app\\.js$/ }); }
    async loader() { console.log('ran'); return 'module.exports = ' + JSON.stringify(${word}); }
  }`;
const IN_CJS = `const { Ploadin } = require('ploadin');`;
const cjsPlugin = (word, before = '') =>
  `${IN_CJS} ${before}; module.exports = new (${pluginOf(word)})();`;
const esmPlugin = (word, before = '') =>
  `import { Ploadin } from 'ploadin'; ${before}; export default new (${pluginOf(word)})();`;
const cjs = (word) => `module.exports = "${word}"`;
const esm = (word) => `export default "${word}"`;

/** Each gives the files of a project whose plugin writes the word. `plugin.*` exports the instance. */
const WAYS = {
  'a function beside the class': (word) => ({
    'plugin.cjs': cjsPlugin('get()', `const get = () => "${word}"`),
  }),
  'a file that a required file requires': (word) => ({
    'plugin.cjs': cjsPlugin('word', `const word = require('./a')`),
    'a/index.js': `module.exports = require("../b.json")`,
    'b.json': `"${word}"`,
  }),
  'files as editors save them, beside a broken package': (word) => ({
    'plugin.cjs': `\ufeff${cjsPlugin('word', `// it's\r\nconst word = require('./Ä b.cjs');\r\nconst never = () => [require('broken'), require('@file/a'), import('absent')]`)}`,
    'Ä b.cjs': `\ufeff${cjs(word)}\r\n`,
    'node_modules/broken/package.json': '{',
    'node_modules/@file': '',
  }),
  'a late require': (word) => ({
    'plugin.cjs': cjsPlugin(`require('./a.cjs')`),
    'a.cjs': cjs(word),
  }),
  'a computed require': (word) => ({
    'plugin.cjs': cjsPlugin('word', `const word = require(__dirname + '/a.cjs')`),
    'a.cjs': cjs(word),
  }),
  'import() in CommonJS, with a template': (word) => ({
    'plugin.cjs': cjsPlugin('(await import(`./words/${"a"}.mjs`)).default'),
    'words/a.mjs': esm(word),
  }),
  'a re-export in ESM': (word) => ({
    'plugin.mjs': esmPlugin('word', `import { word } from './a.mjs'`),
    'a.mjs': `export { default as word } from './b.mjs'`,
    'b.mjs': esm(word),
  }),
  'createRequire in ESM': (word) => ({
    'plugin.mjs': esmPlugin(
      `load('./a.cjs')`,
      `import { createRequire } from 'module'; const load = createRequire(import.meta.url)`,
    ),
    'a.cjs': cjs(word),
  }),
  'TypeScript, by ".js" and by a path of the tsconfig': (word) => ({
    'plugin.ts': esmPlugin('word as string', `import word from './a.js'`),
    'a.ts': `export { default } from '@/b'`,
    'lib/b.ts': esm(word),
    'tsconfig.json': '{ "compilerOptions": { "baseUrl": ".", "paths": { "@/*": ["lib/*"] } } }',
  }),
  'a class in the middle of a chain': (word) => ({
    'plugin.cjs': `module.exports = new (${pluginOf('this.get()', `require('./base.cjs')`)})()`,
    'base.cjs': `${IN_CJS} const word = "${word}"; module.exports = class extends Ploadin { get() { return word } }`,
  }),
  'the argument of a factory': (word) => ({
    'plugin.cjs': `module.exports = require('./make.cjs')("${word}")`,
    'make.cjs': `${IN_CJS} module.exports = (word) => new (${pluginOf('word')})()`,
  }),
  'an import of a function in its options': (word) => ({
    'plugin.mjs': `import { Words } from './words.mjs'; import word from './a.mjs'; import { basename } from 'node:path';
      export default Object.assign(new Words(), { options: { get: () => basename(word) } })`,
    'words.mjs': `import { Ploadin } from 'ploadin'; export ${pluginOf('this.options.get()')}`,
    'a.mjs': esm(word),
  }),
  'the version of its package': (word, version) => ({
    'plugin.cjs': `module.exports = new (require('words'))()`,
    'node_modules/words/package.json': manifest('words', version),
    'node_modules/words/index.js': `${IN_CJS} const word = "${word}"; module.exports = ${pluginOf('word')}`,
  }),
  'the version of a package that its package needs': (word, version) => ({
    'plugin.cjs': `module.exports = new (require('words'))()`,
    'node_modules/words/package.json': manifest('words', '1.0.0', {
      peerDependencies: { '@my/engine': '*' },
    }),
    'node_modules/words/index.js': `${IN_CJS} module.exports = ${pluginOf(`require('@my/engine')`)}`,
    'node_modules/@my/engine/package.json': manifest('@my/engine', version),
    'node_modules/@my/engine/index.js': cjs(word),
  }),
  'a package that is linked from the repository': (word) => ({
    'plugin.mjs': esmPlugin('word', `import word from 'linked'`),
    'linked/package.json': manifest('linked', '1.0.0', {
      exports: { import: './a.mjs', require: './a.cjs' },
    }),
    'linked/a.mjs': esm(word),
    'linked/a.cjs': cjs('not this'),
  }),
  'a file that a worker imports': (word) => ({
    'plugin.cjs': `${IN_CJS} module.exports = new (class Words extends Ploadin {
      setup(build) { build.rule({ test: /app\\.js$/, worker: __dirname + '/worker.cjs' }); }
    })()`,
    'worker.cjs': `module.exports = () => (require('fs').writeSync(1, 'ran\\n'),
      { code: 'module.exports = ' + JSON.stringify(require('./a.cjs')) })`,
    'a.cjs': cjs(word),
  }),
  'a file that the factory of a wrapped plugin requires': (word) => ({
    'plugin.cjs': `module.exports = require('ploadin/compat').fromRollup(require('./make.cjs'), {}, { stateful: false })`,
    'make.cjs': `const word = require('./a.cjs');
      module.exports = () => ({ name: 'words', transform: () => (console.log('ran'), 'module.exports = "' + word + '"') })`,
    'a.cjs': cjs(word),
  }),
};

/** Builds each folder's `app.js` with that folder's plugin, in a compiler of its own. */
const PROGRAM = `
const { bundler, plugins, cache } = JSON.parse(process.argv[2]);
(async () => {
  for (const [name, file] of plugins) {
    const context = __dirname + '/' + name;
    const loaded = await (file.endsWith('.ts')
      ? require('node:module').createRequire(${JSON.stringify(resolve('package.json'))})('jiti').createJiti(context + '/' + file, { tsconfigPaths: true, fsCache: false }).import(context + '/' + file)
      : import(context + '/' + file));
    console.log('>', name);
    const compiler = require(bundler)({
      context, mode: 'none', target: 'node', entry: './app.js', plugins: [loaded.default],
      output: { path: context + '/dist', library: { type: 'commonjs2' } },
      infrastructureLogging: { level: 'log', stream: process.stdout, colors: false },
      ...JSON.parse(JSON.stringify(cache).replaceAll('CACHE', context + '/node_modules/.cache')),
    });
    await new Promise((resolve, reject) => compiler.run((error, stats) =>
      error || stats.hasErrors() ? reject(error ?? new Error(String(stats))) : compiler.close(resolve)));
  }
})();`;

class Projects {
  folder = join(realpathSync(scratchFolder()), 'projects');

  constructor(bundler, cacheOptions) {
    this.job = {
      bundler: require.resolve(bundler.package),
      cache: diskCache(bundler, 'CACHE', cacheOptions),
    };
    writeFiles(this.folder, { 'build.cjs': PROGRAM, 'node_modules/.keep': '' });
    symlinkSync(resolve('.'), join(this.folder, 'node_modules/ploadin'));
    this.plugins = new Map();
  }

  write(name, files) {
    const folder = join(this.folder, name);
    if (!this.plugins.has(name)) {
      this.plugins.set(name, Object.keys(files)[0]);
      writeFiles(folder, {
        'app.js': '',
        'package.json': '{}',
        'node_modules/.cache/.keep': '',
        ...files,
      });
      if (files['linked/a.mjs']) symlinkSync('../linked', join(folder, 'node_modules/linked'));
      for (const it of ['app.js', 'package.json']) backdate(join(folder, it));
      if (files['worker.cjs']) backdate(join(folder, 'worker.cjs'));
    } else {
      const isNew = ([file, text]) => readFileSync(join(folder, file), 'utf8') !== text;
      writeFiles(folder, Object.fromEntries(Object.entries(files).filter(isNew)));
    }
  }

  /** By project: what its bundle exports, whether its loader ran, and what the log says. */
  async start() {
    const job = JSON.stringify({ ...this.job, plugins: [...this.plugins] });
    const { stdout } = await promisify(execFile)(process.execPath, [
      join(this.folder, 'build.cjs'),
      job,
    ]);
    const results = stdout
      .split(/^> /m)
      .slice(1)
      .map((printed) => {
        const [name, ...lines] = printed.split('\n');
        const module = {};
        new Function('module', readFileSync(join(this.folder, name, 'dist/main.js'), 'utf8'))(
          module,
        );
        const log = lines.filter((it) => /built again/.test(it)).join('\n');
        return [name, { word: module.exports, ran: lines.includes('ran'), log }];
      });
    return Object.fromEntries(results);
  }
}

fixture(
  'a change of any code of a plugin reaches its modules, and nothing else does',
  async ({ bundler }) => {
    const projects = new Projects(bundler);
    const expectAll = async (word, version, ran) => {
      for (const [name, filesFor] of Object.entries(WAYS))
        projects.write(name.replace(/\W+/g, '-'), filesFor(word, version));
      const results = await projects.start();
      expect(results).toMatchObject(
        Object.fromEntries([...projects.plugins.keys()].map((it) => [it, { word, ran }])),
      );
      return results;
    };
    await expectAll('one', '1.0.0', true);
    for (const [name, file] of projects.plugins)
      utimesSync(join(projects.folder, name, file), new Date(), new Date());
    await expectAll('one', '1.0.0', false);
    const results = await expectAll('two', '1.0.1', true);
    expect(results['a-late-require'].log).toMatch(/\[Words\].* the last start: the file a\.cjs\.$/);
    expect(results['the-version-of-its-package'].log).toMatch(/: the package words\.$/);
  },
);

fixture(
  'code that the version cannot cover is not trusted at the next start',
  async ({ bundler }) => {
    const projects = new Projects(bundler);
    const editing = `const word = require('./a.cjs'); require('fs').writeFileSync(__dirname + '/a.cjs', '${cjs('two')}')`;
    projects.write('edited', { 'plugin.cjs': cjsPlugin('word', editing), 'a.cjs': cjs('one') });
    const late = (word) => ({
      'plugin.cjs': cjsPlugin(`require(__dirname + '/a.cjs')`),
      'a.cjs': cjs(word),
    });
    projects.write('late', late('one'));
    const log = expect.stringMatching(/at each start.*a\.cjs by a computed path/);
    expect(await projects.start()).toMatchObject({
      edited: { word: 'one' },
      late: { word: 'one', log },
    });
    projects.write('late', late('two'));
    expect(await projects.start()).toMatchObject({
      edited: { word: 'two' },
      late: { word: 'two' },
    });
  },
);

fixture(
  'a portable cache is warm in a copy, and survives any number of moves',
  async ({ bundler }) => {
    const projects = new Projects(bundler, { portable: true });
    const serving = cjsPlugin(`'one'`).replace(
      'setup(build) {',
      `$& build.virtual('virtual:x', () => 'import "./b.js"'); build.entry('virtual:x');`,
    );
    projects.write('app', { 'plugin.cjs': serving, 'b.js': '' });
    await projects.start();
    cpSync(projects.folder, `${projects.folder}-copy`, {
      recursive: true,
      preserveTimestamps: true,
      verbatimSymlinks: true,
    });
    const original = projects.folder;
    projects.folder += '-copy';
    expect((await projects.start()).app).toMatchObject({ word: 'one', ran: false });
    projects.folder = original;
    for (let moves = 0; moves < 3; moves++) {
      renameSync(projects.folder, (projects.folder += '-moved'));
      expect((await projects.start()).app.word).toBe('one');
    }
  },
  { skip: (it) => it.package !== '@rspack/core' && 'only rspack 2 has a portable cache' },
);
