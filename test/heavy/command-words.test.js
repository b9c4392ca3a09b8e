// Which configuration ploadin check takes, and how it words what it finds.
import { resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { onRspackInShortRun } from '../support/short-run.js';
import { ONLY_BUILD, Site } from '../support/site.js';

const saying = (pattern) => expect.stringMatching(pattern);
const scripts = (all) => ({ 'package.json': JSON.stringify({ scripts: all }) });

describe.each(['webpack', 'rspack'])('on %s', (bundler) => {
  onRspackInShortRun(bundler);
  const name = `${bundler}.config.js`;
  const emitting = (file, content) => `({ hooks, webpack }) =>
    hooks.thisCompilation.tap('emit', (it) => it.hooks.processAssets.tap('emit', () =>
      it.emitAsset('${file}', new webpack.sources.RawSource(${content}))))`;

  test.for([
    { build: `${bundler} --config "my configs/prod.js" --env a=b --mode=none` },
    {
      build: `rimraf dist && cross-env SITE=c npx ${bundler} build -c 'my configs/prod.js' --env a=b --mode none`,
      site: 'c',
    },
    {
      build: 'SITE=c npm run bundle -- --mode none',
      site: 'c',
      bundle: `${bundler} --env=a=b --config=my\\ configs/prod.js`,
    },
  ])('the build script $build is followed', async ({ site = null, ...all }) => {
    const { error } = await new Site({
      ...scripts(all),
      [name]: 'module.exports = {}',
      'my configs/prod.js': `module.exports = (env, { mode }) => {
        throw new Error(JSON.stringify([env.a, mode, process.env.SITE]));
      }`,
    }).report(ONLY_BUILD);
    expect(error).toContain(`my configs/prod.js on ${bundler}`);
    expect(error).toContain(JSON.stringify(['b', 'none', site]));
  });

  test('a wrapped plugin with state is named, with the setting that it needs', async () => {
    const call =
      bundler === 'rspack' ? 'fromUnplugin({ raw: lister }, {}' : 'fromRollup(lister, {}';
    const siteWith = (settings) =>
      new Site({
        'src/index.js': 'import "./a.word";',
        'src/a.word': 'not a script',
        [name]: `const { fromRollup, fromUnplugin } = require(${JSON.stringify(resolve('dist/compat.cjs'))});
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
            module.exports = { mode: 'development', plugins: [fromRollup({ name: 'idle' }), ${call}, ${settings})] }`,
      });
    const skipped = ['--skip', 'watch'];
    const message = saying(/the plugin word-lister has the setting "stateful: true"/);
    expect(await siteWith('{}').report(skipped)).toMatchObject({
      code: 1,
      problems: [{ check: 'warm-cache', plugin: 'word-lister', asset: 'words.txt', message }],
    });
    expect((await siteWith('{ stateful: true }').report()).problems).toEqual([]);
  });

  test("a loader's warnings that the cache drops are a note", async () => {
    const site = new Site({
      'src/index.js': 'import "./a.scss";',
      'src/a.scss': '@warn "old syntax"; a { top: 1px }',
      [name]: `const Extract = ${bundler === 'rspack' ? "require('@rspack/core').CssExtractRspackPlugin" : "require('mini-css-extract-plugin')"};
        module.exports = {
          mode: 'development',
          module: { rules: [{ test: /scss$/, type: 'javascript/auto', use: [Extract.loader, 'css-loader', 'sass-loader'] }] },
          plugins: [new Extract()],
        }`,
    });
    const message = saying(/1 in a clean build, 0 in[^]*old syntax/);
    const report = await site.report();
    expect(report).toMatchObject({ code: 0, problems: [], notes: [{ bundler, message }] });
    // The path leads from the project, and not from its copy.
    expect(report.notes[0].message).not.toContain('../../../../../');
  });

  test("a plugin's warnings that the cache drops are a problem", async () => {
    const site = new Site({
      'loader.js': 'const seen = (module.exports = (text) => ((seen.any = true), text))',
      [name]: `module.exports = {
        mode: 'development',
        module: { rules: [{ test: /a\\.js$/, loader: './loader.js' }] },
        plugins: [function Warner({ hooks }) {
          hooks.emit.tap('Warner', (it) => void (require('./loader.js').any && it.warnings.push(new Error('seen'))));
        }],
      }`,
    });
    const { problems } = await site.report(['--skip', 'watch']);
    expect(problems).toMatchObject([{ check: 'warm-cache', plugin: 'Warner' }]);
  });

  test('a hash inside an inline source map is no problem', async () => {
    const site = new Site({
      'src/index.ts': 'import { a } from "./typed"; console.log(a);',
      'src/typed.ts': 'export const a: string = "a";',
      'tsconfig.json':
        '{ "compilerOptions": { "sourceMap": true, "module": "esnext", "types": [], "lib": ["es5", "dom"], "skipLibCheck": true } }',
      [name]: `module.exports = {
        mode: 'production',
        entry: './src/index.ts',
        devtool: 'inline-source-map',
        output: { filename: '[name].[contenthash].js' },
        resolve: { extensions: ['.ts'] },
        module: { rules: [{ test: /\\.ts$/, loader: 'ts-loader' }] },
      }`,
    });
    expect(await site.report()).toMatchObject({ code: 0, problems: [] });
  });

  test('a chunk with the same code is a note under a new name, and a problem under an old one', async () => {
    const reportWith = (hash) =>
      new Site({
        [name]: `const Namer = ({ options }) => void (options.output.filename = 'main.' + ${hash} + '.js');
          module.exports = { mode: 'none', output: { asyncChunks: false }, plugins: [Namer] }`,
      }).report(['--skip', 'watch']);
    const random = `(globalThis.hash ??= require('node:crypto').randomBytes(6).toString('hex'))`;
    expect(await reportWith(random)).toMatchObject({
      problems: [],
      notes: [{ message: saying(/same code.*another hash/) }],
    });
    // The hash of the entry's source, which is then kept beside the cache.
    const kept = `(globalThis.hash ??= ((fs, file) => {
      const all = ['index', 'a', 'b'].map((it) => fs.readFileSync('src/' + it + '.js')).join();
      if (!fs.existsSync(file)) fs.writeFileSync(file, require('node:crypto').hash('md5', all));
      return fs.readFileSync(file, 'utf8');
    })(require('node:fs'), 'node_modules/.cache/hash'))`;
    expect((await reportWith(kept)).problems).toMatchObject([
      { check: 'warm-cache', plugin: 'Namer' },
    ]);
  });

  const zip = `require('fflate').zipSync({ 'a.txt': [Buffer.from('a'), { mtime: 4e11 + Date.now() % 1e7 * 1e4 }] })`;
  test.for([
    ['an archive that holds the time', `Buffer.from(${zip})`, /time that an archive stores/],
    [
      'random bytes',
      `Buffer.concat([Buffer.of(255), require('node:crypto').randomBytes(9)])`,
      /without the plugin \S+\.$/,
    ],
  ])('%s gets the right hint, or none', async ([, content, hint]) => {
    const site = new Site({
      [name]: `module.exports = { mode: 'none', plugins: [${emitting('out.zip', content)}] }`,
    });
    const { problems } = await site.report(['--skip', 'watch,warm-cache']);
    expect(problems).toMatchObject([{ check: 'repeatable', message: saying(hint) }]);
  });

  test('two compilers that write one file are told so', async () => {
    const site = new Site({
      [name]: `module.exports = ['one', 'two'].map((name) => ({
        mode: 'none',
        output: { filename: name + '.js', chunkFilename: name + '.[id].js' },
        plugins: [${emitting('manifest.txt', 'name + Math.random()')}],
      }))`,
    });
    const { problems } = await site.report(['--skip', 'watch,warm-cache']);
    expect(problems).toMatchObject([{ asset: 'manifest.txt', message: saying(/two compilers/) }]);
  });
});

test('a build script that names a missing file is refused', async () => {
  const { code, error } = await new Site(scripts({ build: 'webpack -c gone.js' })).report();
  expect([code, error]).toEqual([
    2,
    saying(/"build" script names .*gone\.js, which is not a file/),
  ]);
});
