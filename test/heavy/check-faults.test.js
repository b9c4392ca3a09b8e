// What checkPlugin tells of faults that show only in a real process, run or folder.
import { execFile } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { checkPlugin, createProject } from 'ploadin/testing';
import { expect, test } from 'vitest';
import { cssExtraction } from '../matrix.js';
import { ALL_BUNDLERS } from '../support/compiler.js';
import faulty from '../support/faulty.cjs';
import { scratchFolder } from '../support/scratch.js';

const BUNDLERS = ['webpack', 'rspack'];
const files = {
  'src/index.js': 'import "./a.js"; import("./b.js");',
  'src/a.js': '// @a',
  'src/b.js': '// @b',
  'settings.json': '{ "title": "Hello" }',
  'locales/en.json': '{}',
};

/** A config module that has these of the faulty plugins. */
function moduleWith(...names) {
  const path = join(scratchFolder(), 'config.mjs');
  const plugins = names.map((name) => `new faulty.${name}()`);
  const from = JSON.stringify(pathToFileURL(resolve('test/support/faulty.cjs')));
  writeFileSync(
    path,
    `import faulty from ${from}; export default () => ({ plugins: [${plugins}] });`,
  );
  return path;
}
const functionWith =
  (...names) =>
  () => ({ plugins: names.map((name) => new faulty[name]()) });
const onBoth = (...problems) =>
  BUNDLERS.flatMap((bundler) => problems.map((it) => ({ bundler, ...it })));
const saying = (pattern) => expect.stringMatching(pattern);

test('findings at the top of a file are one problem, however many assets have them', async () => {
  const { problems } = await checkPlugin({ files, config: moduleWith('Archive', 'Words') });
  const message = saying(
    /also shows in .*words[^]*without the plugin Words[^]*field or a variable/,
  );
  expect(problems).toEqual(
    onBoth({ check: 'warm-cache', asset: saying(/^words/), plugin: 'Words', message }),
  );
});

test('files and folders that are read but not watched are found without edits', async () => {
  const { problems } = await checkPlugin({ files, config: functionWith('Settings', 'Locales') });
  const common = {
    check: 'watch',
    message: saying(/What was done: [^]*not added as a dependency/),
  };
  expect(problems).toEqual(
    onBoth(
      {
        ...common,
        plugin: 'Settings',
        asset: 'title.txt',
        edit: 'changed words and numbers in settings.json',
      },
      {
        ...common,
        plugin: 'Locales',
        asset: 'locales.txt',
        edit: saying(/^added locales\/encopy.json/),
      },
    ),
  );
});

test('a file that is written with node:fs is compared, to the second', async () => {
  const { problems } = await checkPlugin({ files, config: functionWith('Stamp'), skip: ['watch'] });
  expect(problems).toMatchObject(
    onBoth({ check: 'repeatable', asset: 'stamp.txt', plugin: 'Stamp' }),
  );
});

test('the plugin that spoils the chunks is named, not one that follows them', async () => {
  const config = functionWith('Archive', 'Nonce');
  const { problems } = await checkPlugin({ files, config, skip: ['watch', 'warm-cache'] });
  expect(problems).toMatchObject(
    onBoth({ check: 'repeatable', asset: 'main.js', plugin: 'Nonce' }),
  );
});

test('a throw in a single run fails the build, and one in a rebuild fails watch mode', async () => {
  const [inRun, inRebuild] = await Promise.all(
    ['Watchful', 'Once'].map((name) => checkPlugin({ files, config: functionWith(name) })),
  );
  const message = expect.not.stringContaining('only one bundler');
  expect(inRun.problems).toEqual(onBoth({ check: 'build', plugin: 'Watchful', message }));
  expect(inRebuild.problems).toMatchObject(
    onBoth({ check: 'watch', plugin: 'Once', message: saying(/used up/) }),
  );
});

test('a watcher that never settles is a problem, and its plugin is named', async () => {
  const { problems } = await checkPlugin({ files, config: functionWith('Restless') });
  const message = saying(/never settles[^]*invalidate\(\)[^]*settles without the plugin Restless/);
  expect(problems).toEqual(onBoth({ check: 'watch', plugin: 'Restless', message }));
});

test('bundlers, skip and ignore narrow the checks', async () => {
  const options = { files, config: functionWith('Stamp', 'Settings'), bundlers: ['rspack'] };
  const told = async (more) =>
    (await checkPlugin({ ...options, ...more })).problems.map((it) => `${it.bundler} ${it.asset}`);
  expect(await told({ skip: ['repeatable'] })).toEqual(['rspack title.txt']);
  expect(await told({ ignore: ['t*.txt'] })).toEqual(['rspack stamp.txt']);
  expect(await told({ ignore: ['stamp.txt', /^title/g] })).toEqual([]);
});

test('the oldest bundlers are checked too', async () => {
  const bundlers = ALL_BUNDLERS.filter(({ age }) => age === 'oldest');
  const { problems } = await checkPlugin({ files, config: moduleWith('Words'), bundlers });
  expect(problems).toMatchObject(onBoth({ check: 'warm-cache', plugin: 'Words' }));
});

test.for(BUNDLERS)('with a module, each restart has a process of its own: %s', async (bundler) => {
  const project = await createProject(bundler, {
    files,
    config: pathToFileURL(moduleWith('Words')),
  });
  const words = async (build) => (await build).assets['words.txt'];
  try {
    expect(await words(project.build())).toBe('@a\n@b');
    expect(await words(project.edit({ 'src/a.js': '// @c' }))).toBe('@b\n@c');
    expect(await words(project.restart())).toBe('');
  } finally {
    await project.close();
  }
});

test('a build that never ends is one problem, and the process exits', async () => {
  const [folder, TMPDIR] = [scratchFolder(), scratchFolder()];
  const stuck = "({ hooks }) => hooks.emit.tapAsync('stuck', () => setInterval(() => {}, 100))";
  writeFileSync(join(folder, 'config.cjs'), `module.exports = () => ({ plugins: [${stuck}] })`);
  const options = { files, config: join(folder, 'config.cjs'), timeout: 5000 };
  const program = `require('ploadin/testing').checkPlugin(${JSON.stringify(options)})
    .then(({ problems }) => console.log(JSON.stringify(problems)))`;
  const env = { ...process.env, TMPDIR };
  const { stdout } = await promisify(execFile)(process.execPath, ['-e', program], { env });
  expect(JSON.parse(stdout)).toEqual(
    onBoth({ check: 'build', message: saying(/did not end within 5000 ms/) }),
  );
  expect(readdirSync(TMPDIR)).toEqual([]);
});

test("an author's edit can delete a folder, and name a file in any way", async () => {
  const edits = [{ './src/../settings.json': '{ "title": "Bye" }', locales: null }];
  const options = { files, edits, config: functionWith('Settings'), bundlers: ['rspack'] };
  const { problems } = await checkPlugin(options);
  expect(problems).toMatchObject([{ check: 'watch', edit: 'changed settings.json' }]);
});

test("a bundler's own variation is no fault, also beside a plugin that cannot be left out", async () => {
  // webpack 5.114 gives a worker's chunk another id after a rebuild. rspack names hot updates by one.
  const withWorker = {
    'src/index.js':
      'import "./a.css"; import("./b.js"); new Worker(new URL("./w.js", import.meta.url));',
    'src/a.css': 'a { top: 1px }',
    'src/b.js': 'console.log("b")',
    'src/w.js': 'postMessage("w")',
  };
  const config = (bundler, { exports }) => {
    const { plugin, rule } = cssExtraction(exports);
    const optimization = { runtimeChunk: 'single', minimize: false };
    const common = { module: { rules: [rule] }, optimization, plugins: [plugin] };
    if (bundler === 'webpack') return { ...common, mode: 'production' };
    return { ...common, plugins: [plugin, new exports.HotModuleReplacementPlugin()] };
  };
  expect(await checkPlugin({ files: withWorker, config })).toEqual({ problems: [] });
});
