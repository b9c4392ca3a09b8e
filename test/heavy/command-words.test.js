// Which configuration ploadin check takes, and the words that only the command has cause for.
import { describe, expect, test } from 'vitest';
import { ONLY_BUILD, Site } from '../support/site.js';

const saying = (pattern) => expect.stringMatching(pattern);
const scripts = (all) => ({ 'package.json': JSON.stringify({ scripts: all }) });

describe.each(['webpack', 'rspack'])('on %s', (bundler) => {
  const name = `${bundler}.config.js`;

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
});

test('a build script that names a missing file is refused', async () => {
  const { code, error } = await new Site(scripts({ build: 'webpack -c gone.js' })).report();
  expect([code, error]).toEqual([
    2,
    saying(/"build" script names .*gone\.js, which is not a file/),
  ]);
});

const emitting = (file, content) => `({ hooks, webpack }) =>
    hooks.thisCompilation.tap('emit', (it) => it.hooks.processAssets.tap('emit', () =>
      it.emitAsset('${file}', new webpack.sources.RawSource(${content}))))`;

test("a loader's warnings that the cache drops are a note", async () => {
  const site = new Site({
    'src/index.js': 'import "./a.scss";',
    'src/a.scss': '@warn "old syntax"; a { top: 1px }',
    'rspack.config.js': `const Extract = require('@rspack/core').CssExtractRspackPlugin;
        module.exports = {
          mode: 'development',
          module: { rules: [{ test: /scss$/, type: 'javascript/auto', use: [Extract.loader, 'css-loader', 'sass-loader'] }] },
          plugins: [new Extract()],
        }`,
  });
  const message = saying(/1 in a clean build, 0 in[^]*old syntax/);
  const report = await site.report();
  expect(report).toMatchObject({ code: 0, problems: [], notes: [{ bundler: 'rspack', message }] });
  // The path leads from the project, and not from its copy.
  expect(report.notes[0].message).not.toContain('../../../../../');
});

test('two compilers that write one file are told so', async () => {
  const site = new Site({
    'rspack.config.js': `module.exports = ['one', 'two'].map((name) => ({
        mode: 'none',
        output: { filename: name + '.js', chunkFilename: name + '.[id].js' },
        plugins: [${emitting('manifest.txt', 'name + Math.random()')}],
      }))`,
  });
  const { problems } = await site.report(['--skip', 'watch,warm-cache']);
  expect(problems).toMatchObject([{ asset: 'manifest.txt', message: saying(/two compilers/) }]);
});
