// How a check words what it finds. These checks run in this process, which is quicker than the command.
import { createHash, randomBytes } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { fromRollup, fromUnplugin } from 'ploadin/compat';
import { checkPlugin } from 'ploadin/testing';
import { describe, expect, test } from 'vitest';
import { SOURCES } from '../support/site.js';

const saying = (pattern) => expect.stringMatching(pattern);

/** `content` gets the compilation. */
const emitting = (file, content) => (compiler) =>
  compiler.hooks.thisCompilation.tap('emit', (it) =>
    it.hooks.processAssets.tap('emit', () =>
      it.emitAsset(file, new compiler.webpack.sources.RawSource(content(it))),
    ),
  );

describe.each(['webpack', 'rspack'])('on %s', (bundler) => {
  const check = (files, config, skip) =>
    checkPlugin({ files: { ...SOURCES, ...files }, config, skip, bundlers: [bundler] });

  test('a wrapped plugin with state is named, with the setting that it needs', async () => {
    const lister = () => {
      const words = new Set();
      return {
        name: 'word-lister',
        buildStart: () => words.clear(),
        transform: (code, id) => (id.endsWith('.word') ? words.add(code) && '' : null),
        generateBundle() {
          this.emitFile({ type: 'asset', fileName: 'words.txt', source: [...words].join() });
        },
      };
    };
    const wrap = (settings) =>
      bundler === 'rspack'
        ? fromUnplugin({ raw: lister }, {}, settings)
        : fromRollup(lister, {}, settings);
    const files = { 'src/index.js': 'import "./a.word";', 'src/a.word': 'not a script' };
    const checkWith = (settings, skip) =>
      check(files, () => ({ plugins: [fromRollup({ name: 'idle' }), wrap(settings)] }), skip);
    const message = saying(/the plugin word-lister has the setting "stateful: true"/);
    expect((await checkWith({ stateful: false }, ['watch'])).problems).toMatchObject([
      { check: 'warm-cache', plugin: 'word-lister', asset: 'words.txt', message },
    ]);
    expect((await checkWith({}, ['watch'])).problems).toEqual([]);
    expect((await checkWith({ stateful: true })).problems).toEqual([]);
  });

  test("a plugin's warnings that the cache drops are a problem", async () => {
    const files = {
      'loader.js': 'module.exports = function (text) { return this.query.see(), text }',
    };
    const config = () => {
      let hasSeen = false;
      const options = { see: () => (hasSeen = true) };
      function Warner({ hooks }) {
        hooks.emit.tap('Warner', (it) => void (hasSeen && it.warnings.push(new Error('seen'))));
      }
      const rules = [{ test: /a\.js$/, loader: './loader.js', options }];
      return { module: { rules }, plugins: [Warner] };
    };
    const { problems } = await check(files, config, ['watch']);
    expect(problems).toMatchObject([{ check: 'warm-cache', plugin: 'Warner' }]);
  });

  test('a plugin that keeps deleted pages in a Map has a problem', async () => {
    class Pages {
      pages = new Map();
      apply(compiler) {
        const folder = join(compiler.context, 'pages');
        emitting('pages.txt', ({ contextDependencies }) => {
          contextDependencies.add(folder);
          for (const name of readdirSync(folder))
            this.pages.set(name, readFileSync(join(folder, name)));
          return [...this.pages].sort().join();
        })(compiler);
      }
    }
    const files = { 'pages/a.md': '# One', 'pages/b.md': '# Two' };
    const { problems } = await check(files, () => ({ plugins: [new Pages()] }));
    expect(problems).toMatchObject([
      {
        check: 'watch',
        plugin: 'Pages',
        edit: 'deleted pages/b.md',
        message: saying(/kept after/),
      },
    ]);
  });

  test('a hash inside an inline source map is no problem', async () => {
    const files = {
      'src/index.ts': 'import { a } from "./typed"; console.log(a);',
      'src/typed.ts': 'export const a: string = "a";',
      'tsconfig.json':
        '{ "compilerOptions": { "sourceMap": true, "module": "esnext", "types": [], "lib": ["es5", "dom"], "skipLibCheck": true } }',
    };
    const config = () => ({
      mode: 'production',
      entry: './src/index.ts',
      devtool: 'inline-source-map',
      output: { filename: '[name].[contenthash].js' },
      resolve: { extensions: ['.ts'] },
      module: { rules: [{ test: /\.ts$/, loader: 'ts-loader' }] },
    });
    expect((await check(files, config)).problems).toEqual([]);
  });

  test('a chunk with the same code is a note under a new name, and a problem under an old one', async () => {
    const checkWith = (hashIn) => {
      const config = (_bundler, { folder }) => {
        const Namer = ({ options }) => void (options.output.filename = `main.${hashIn(folder)}.js`);
        return { mode: 'none', output: { asyncChunks: false }, plugins: [Namer] };
      };
      return check({}, config, ['watch']);
    };
    expect(await checkWith(() => randomBytes(6).toString('hex'))).toMatchObject({
      problems: [],
      notes: [{ message: saying(/same code.*another hash/) }],
    });
    // The hash of the sources, which is then kept beside the cache.
    const kept = (folder) => {
      const file = join(folder, 'node_modules/.cache/hash');
      const all = ['index', 'a', 'b'].map((it) => readFileSync(join(folder, `src/${it}.js`)));
      if (!existsSync(file)) writeFileSync(file, createHash('md5').update(`${all}`).digest('hex'));
      return readFileSync(file, 'utf8');
    };
    expect((await checkWith(kept)).problems).toMatchObject([
      { check: 'warm-cache', plugin: 'Namer' },
    ]);
  });

  const zip = () =>
    zipSync({ 'a.txt': [Buffer.from('a'), { mtime: 4e11 + (Date.now() % 1e7) * 1e4 }] });
  test.for([
    ['an archive that holds the time', () => Buffer.from(zip()), /time that an archive stores/],
    [
      'random bytes',
      () => Buffer.concat([Buffer.of(255), randomBytes(9)]),
      /without the plugin \S+\.$/,
    ],
  ])('%s gets the right hint, or none', async ([, content, hint]) => {
    const config = () => ({ mode: 'none', plugins: [emitting('out.zip', content)] });
    const { problems } = await check({}, config, ['watch', 'warm-cache']);
    expect(problems).toMatchObject([{ check: 'repeatable', message: saying(hint) }]);
  });
});
