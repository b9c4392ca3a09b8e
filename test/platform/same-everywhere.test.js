// What must be the same on every system. `npm run test:windows` runs it too.
import { execFile } from 'node:child_process';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'vitest';
import { fixture, require } from '../matrix.js';
import { diskCache } from '../support/compiler.js';
import { Finder, found } from '../support/finder.cjs';
import { folderAmongPackages } from '../support/package-copy.js';

fixture('records are in the same order', async ({ open }) => {
  const sorted = [
    'B.js',
    'a-b.js',
    'a.js',
    'a/b.js',
    'a/z/c.js',
    'a0.js',
    'aZ.js',
    'a_.js',
    'é.js',
  ];
  const files = Object.fromEntries(sorted.map((it) => [it, '// @x']));
  files['index.js'] = [...sorted.map((it) => `./${it}`), 'virtual:v']
    .map((it) => `import "${it}";`)
    .reverse()
    .join('');
  const setup = ({ virtual }) => virtual('virtual:v', () => '// @x');
  const project = await open(files, () => ({
    plugins: [new Finder({ setup, rule: { test: /\.js$|^virtual:/ } })],
  }));
  const wanted = [...sorted, 'virtual:v'].map((it) => `${it} x`);
  expect(found(await project.build())).toEqual(wanted);
  expect(found(await project.restart())).toEqual(wanted);
  expect(found(await project.edit({ 'a/b.js': '// @y' }))).toEqual(wanted.with(3, 'a/b.js y'));
});

const OWN_NAMES = { webpack: 'webpack', rspack: '@rspack/core' };

/** Runs `ploadin check` on a project with these files. */
async function check(
  bundler,
  filesIn,
  how = ['--config', 'config.cjs', '--bundler', bundler.name],
) {
  const folder = folderAmongPackages();
  const files = {
    'package.json': '{}',
    '.git': 'gitdir: elsewhere',
    'src/index.js': 'import "./a.js"; console.log("index");',
    'src/a.js': 'console.log("a");',
    // The command takes a bundler by its own name, and the older versions have other names.
    [`node_modules/${OWN_NAMES[bundler.name]}/index.js`]: `module.exports = require(${JSON.stringify(require.resolve(bundler.package))})`,
    [`node_modules/${OWN_NAMES[bundler.name]}/package.json`]: JSON.stringify({
      version: bundler.version,
    }),
    ...filesIn(folder),
  };
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  const command = join(
    dirname(require.resolve('ploadin/package.json')),
    require('ploadin/package.json').bin.ploadin,
  );
  const flags = ['check', '--json'];
  // Each check starts processes, which is slow under Wine.
  flags.push('--skip', 'repeatable', '--skip', 'watch', ...how);
  const [status, printed] = await new Promise((resolve) =>
    execFile(process.execPath, [command, ...flags], { cwd: folder }, (error, out, more) =>
      resolve([error?.code ?? 0, out || more]),
    ),
  );
  return { status, printed, folder, left: readdirSync(folder).sort() };
}

fixture('ploadin check passes a sound project, and writes nothing into it', async ({ bundler }) => {
  const { status, printed, left } = await check(bundler, (folder) => ({
    'config.cjs': `const { writeFileSync } = require('fs');
      const write = () => {
        writeFileSync(${JSON.stringify(join(folder, 'native.txt'))}, '');
        writeFileSync(${JSON.stringify(join(folder, 'slashes.txt').replaceAll('\\', '/'))}, '');
      };
      module.exports = {
        mode: 'development',
        module: { rules: [{ test: /\\.js$/, exclude: require('path').resolve('node_modules'), sideEffects: true }] },
        plugins: [(compiler) => compiler.hooks.done.tap('write', write)],
      };`,
  }));
  expect([status, printed]).toEqual([0, expect.stringContaining('"sound"')]);
  expect(left).toEqual(['.git', 'config.cjs', 'node_modules', 'package.json', 'src']);
});

fixture('ploadin check finds a loader that keeps state in its plugin', async ({ bundler }) => {
  const { status, printed } = await check(bundler, () => ({
    'seen.cjs':
      'module.exports = function (text) { seen.add(text.length); return text }; const seen = module.exports.seen = new Set();',
    'config.cjs': `class Lister {
        apply({ hooks, webpack }) {
          hooks.thisCompilation.tap('Lister', (it) => it.hooks.processAssets.tap('Lister', () =>
            it.emitAsset('seen.txt', new webpack.sources.RawSource([...require('./seen.cjs').seen].sort().join()))));
        }
      }
      module.exports = { mode: 'development', module: { rules: [{ test: /\\.js$/, use: './seen.cjs' }] }, plugins: [new Lister()] };`,
  }));
  expect([status, printed]).toEqual([1, expect.stringContaining('seen.txt')]);
});

fixture("ploadin check names the project's own paths", async ({ bundler }) => {
  const { status, printed, folder } = await check(bundler, () => ({
    'config.cjs': 'throw new Error(`Not in <${__dirname}>`)',
  }));
  expect([status, printed.replaceAll('\\\\', '\\')]).toEqual([
    2,
    expect.stringContaining(`<${folder}>`),
  ]);
});

fixture('ploadin check runs a command in the copy, and sees what it reads', async ({ bundler }) => {
  const filesIn = (folder) => ({
    'q.graphql': '{ a }',
    'loader.cjs':
      "module.exports = () => 'console.log(`' + require('fs').readFileSync('q.graphql') + '`)'",
    'build.cjs': `const rules = [{ test: /a\\.js$/, use: './loader.cjs' }];
      const caching = ${JSON.stringify(diskCache(bundler, join(folder, '.cache')))};
      const compiler = require('${OWN_NAMES[bundler.name]}')({ mode: 'development', module: { rules }, ...caching });
      // rspack goes on writing its cache after it has closed.
      compiler.run(() => compiler.close(() => compiler.rspack && setTimeout(() => {}, 500)));`,
  });
  const how = ['--', process.execPath, 'build.cjs'];
  const { status, printed, folder, left } = await check(bundler, filesIn, how);
  expect([status, printed]).toEqual([1, expect.stringContaining('"reader": "loader.cjs"')]);
  expect(left).toEqual(
    [...Object.keys(filesIn(folder)), '.git', 'node_modules', 'package.json', 'src'].sort(),
  );
});
