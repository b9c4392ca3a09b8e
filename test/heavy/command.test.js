// ploadin check, as a program in a project's folder.
import { existsSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { writeFiles } from '../support/documents.js';
import { readJson, scratchFolder } from '../support/scratch.js';
import { BLOCK, CLI, FAULTY, isRunning, ONLY_BUILD } from '../support/site.js';
import { ONLY_STEPS, Site, SOURCES } from '../support/site.js';

const COLLECT_GARBAGE = `require('node:v8').setFlagsFromString('--expose-gc');
  setTimeout(require('node:vm').runInNewContext('gc'), 100);`;

describe.each(['webpack', 'rspack'])('on %s', (bundler) => {
  const name = `${bundler}.config.js`;

  test('a sound project with absolute paths passes, and nothing of it is touched', async () => {
    const site = new Site(({ folder, home }) => ({
      'src/index.js': 'import "./a.js"; import "../../shared/c.js"; import "alias/b.js";',
      '../shared/c.js': 'console.log("c");',
      'dist/old.txt': 'old',
      '../elsewhere/old.txt': 'old',
      'node_modules/.cache/own.txt': 'own',
      [name]: `const { writeFileSync } = require('node:fs');
        class Notes {
          path = ['${home}', 'app', 'notes.txt'].join('/');
          apply({ hooks }) {
            hooks.done.tap('Notes', () => [this.path, '${folder}/log.txt', 'node_modules/.cache/own.txt']
              .forEach((path) => writeFileSync(path, 'new')));
          }
        }
        module.exports = ['${folder}/dist', '${home}/elsewhere'].map((path) => ({
          mode: 'development',
          context: '${folder}',
          resolve: { alias: { alias: '${folder}/src' } },
          output: { path, clean: true },
          cache: ${bundler === 'webpack' ? `{ type: 'filesystem', cacheDirectory: '${home}/cache' }` : `{ type: 'persistent', storage: { type: 'filesystem', directory: '${home}/cache' } }`},
          plugins: [new Notes()],
        }));`,
    }));
    const before = site.snapshot();
    expect(await site.check()).toEqual({
      code: 0,
      stdout: expect.stringMatching(/^Checked .* watch \([3-9] edits\)\.\n✓ No problems\.\n$/),
      stderr: ONLY_STEPS,
    });
    expect(site.snapshot()).toEqual(before);
  });

  test('a problem says what was done, what differs, why, and whose it is', async () => {
    const site = new Site({
      'loader.js': `const seen = (module.exports = function (source) {
          this.cacheable(false);
          return (seen[this.resource] = source);
        });`,
      [name]: `console.log('noise');
        class Sources {
          apply({ hooks, webpack }) {
            const text = () => Object.values(require('./loader.js')).join().match(/@./g).sort().join('\\n');
            hooks.thisCompilation.tap('Sources', (it) => it.hooks.processAssets.tap('Sources', () =>
              it.emitAsset('words.txt', new webpack.sources.RawSource(text() ))));
          }
        }
        module.exports = {
          mode: 'development',
          module: { rules: [{ test: /src.*js$/, loader: './loader.js' }] },
          plugins: [new (${FAULTY}.Archive)(), new Sources()],
        };`,
      'src/index.js': 'import "./a.js"; import("./b.js"); // @i',
    });
    const { code, stdout, stderr } = await site.check('--json');
    const edit = 'removed the import of src/a.js from src/index.js';
    const message = expect.stringMatching(
      /From line 1:[^]* {4}@a\n[^]*all\.gz[^]*edited or dropped/,
    );
    expect([code, stderr]).toEqual([1, '']);
    expect(JSON.parse(stdout)).toMatchObject({
      version: 1,
      verdict: 'problems',
      problems: [{ check: 'watch', bundler, asset: 'words.txt', plugin: 'Sources', edit, message }],
    });
  });

  test('compilers that keep each other building are a problem', async () => {
    const site = new Site({
      [name]: `const compilers = [];
        class Nudging {
          apply(own) {
            compilers.push(own);
            own.hooks.done.tap('Nudging', () => compilers.find((it) => it !== own)?.watching?.invalidate());
          }
        }
        module.exports = ['a', 'b'].map((name) => ({
          name, mode: 'development', output: { filename: name + '.js' }, plugins: [new Nudging()] }));`,
    });
    const { code, stdout } = await site.check('--json', '--skip', 'warm-cache,repeatable');
    const message = expect.stringContaining('never settles');
    expect([code, JSON.parse(stdout).problems]).toMatchObject([1, [{ check: 'watch', message }]]);
  });

  test('Ctrl-C leaves no process and no folder, and touches nothing', async () => {
    const pids = join(scratchFolder(), 'pids.json');
    const site = new Site({
      [name]: `module.exports = { plugins: [({ hooks }) => hooks.emit.tapAsync('stuck', () => {
        const { pid } = require('node:child_process').spawn(process.execPath, ['-e', 'setInterval(() => {}, 100)']);
        require('node:fs').writeFileSync('${pids}', JSON.stringify([pid, process.pid]));
      })] };`,
    });
    const before = site.snapshot();
    const { child, ended } = site.start(['check']);
    const started = await vi.waitFor(() => readJson(pids), 60_000);
    child.kill('SIGINT');
    expect((await ended).code).toBe(130);
    expect([readdirSync(site.temporary), site.snapshot()]).toEqual([[], before]);
    await vi.waitFor(() => expect(started.filter(isRunning)).toEqual([]), 10_000);
  });

  const stuck = (body) =>
    `module.exports = { plugins: [({ hooks }) => hooks.emit.tapAsync('x', () => { ${body} })] }`;
  test.for([
    [
      'a config that throws',
      { [name]: 'throw new Error("no key")' },
      /could not be loaded[^]*no key/,
    ],
    ['a config with a syntax error', { [name]: 'module.exports = {' }, /could not be loaded/],
    ['a config that gives nothing', { [name]: 'module.exports = () => {}' }, /gives undefined/],
    [
      'a config that exits',
      { [name]: 'console.error("bye"); process.exit(0)' },
      /exit code 0[^]*bye/,
    ],
    [
      'an entry in plugins that is no plugin',
      { [name]: 'module.exports = { plugins: [{}] }' },
      /plugins\[0\] is \{\}, which is no plugin/,
    ],
    [
      'a missing import',
      { [name]: 'module.exports = {}', 'src/a.js': 'import "./gone.js"' },
      /does not build[^]*gone\.js/,
    ],
    ['a build that waits for ever', { [name]: stuck('') }, /never ends/],
    ['a build whose callback is freed unused', { [name]: stuck(COLLECT_GARBAGE) }, /never ends/],
    ['a build that blocks its thread', { [name]: stuck(BLOCK) }, /never ends.*--timeout/],
  ])('%s gives exit code 2', async ([, files, message]) => {
    const site = new Site(files);
    const { code, stdout, stderr } = await site.check('--timeout', '8');
    expect([code, stdout, stderr]).toEqual([2, '', expect.stringMatching(message)]);
    expect(stderr).not.toContain(site.temporary);
  });

  // Each form fails the build with what it was given, which is the quickest way to see that.
  const telling = `(env, argv) => ({ plugins: [({ options }) => {
    throw new Error(JSON.stringify([env, argv.mode, options.mode, options.name]));
  }] })`;
  const flag = bundler.toUpperCase();
  test.for([
    ['cjs', `module.exports = Promise.resolve([${telling}])`],
    ['mjs', `export default async (...given) => (${telling})(...given)`],
    ['js', `export default ${telling}`],
    ['ts', `import { same } from './same';\nexport default same<unknown>(${telling})`],
    ['cts', `const config: unknown = ${telling};\nmodule.exports = config`],
    ['mts', `export default (${telling}) satisfies unknown`],
  ])('a .%s config gets --env and --mode', async ([extension, code]) => {
    const same = 'export const same = <T,>(it: T): T => it';
    const site = new Site({ [`${bundler}.config.${extension}`]: code, 'same.ts': same });
    const { stderr } = await site.check('--env', 'a', 'b.c=d=e', '--env=f=g', '--mode', 'none');
    const env = {
      [`${flag}_BUNDLE`]: true,
      [`${flag}_BUILD`]: true,
      a: true,
      b: { c: 'd=e' },
      f: 'g',
    };
    expect(stderr).toContain(JSON.stringify([env, 'none', 'none', null]));
  });

  test('--config and --bundler choose, and "extends" is followed', async () => {
    const site = new Site({
      'config/app.js': `module.exports = { extends: require.resolve('./base.js') }`,
      'config/base.js': `module.exports = { entry: './other.js' }`,
      'other.js': '',
      'src/index.js': 'no script at all',
    });
    const { code, stdout } = await site.check(
      '-c',
      'config/app.js',
      '--bundler',
      bundler,
      ...ONLY_BUILD,
    );
    expect([code, stdout]).toEqual([
      0,
      `Checked config/app.js on ${bundler}: build.\n✓ No problems.\n`,
    ]);
  });
});

test('both configs of a project are checked, and what a config reads is not held against it', async () => {
  const config = `module.exports = { mode: 'none', output: { filename: require('./name.json') + '.js' } }`;
  const site = new Site({
    'webpack.config.js': config,
    'rspack.config.js': config,
    'name.json': '"app"',
  });
  const { code, stdout } = await site.check('--json', '--skip', 'repeatable');
  expect([code, JSON.parse(stdout).checked.map((it) => it.bundler)]).toEqual([
    0,
    ['webpack', 'rspack'],
  ]);
});

test('a package of the same workspace is copied with the project', async () => {
  const site = new Site({
    '../package.json': '{ "workspaces": ["*"] }',
    '../ui/package.json': '{ "name": "ui" }',
    '../ui/index.js': 'not a script until its loader has run',
    'empty.js': 'module.exports = () => ""',
    'src/a.js': 'import "ui";',
    'rspack.config.js': `const include = require('node:path').join(__dirname, '..', 'ui');
      module.exports = { module: { rules: [{ include, loader: require.resolve('./empty.js') }] } };`,
  });
  mkdirSync(join(site.folder, 'node_modules'));
  symlinkSync('../../ui', join(site.folder, 'node_modules/ui'));
  expect(await site.check(...ONLY_BUILD)).toMatchObject({ code: 0, stderr: ONLY_STEPS });
});

test.for([
  [[], /has no configuration.*--config/],
  [['--config', 'none.js'], /none\.js is not a file/],
  [['--confg', 'a'], /no option --confg\. Did you mean "--config"/],
  [['--bundler', 'vite'], /--bundler is "vite"\. Give one of webpack, rspack/],
  [['--mode', '--json'], /--mode has no value/],
  [['--skip', 'wach'], /Did you mean "watch"/],
  [['--timeout', 'soon'], /Give seconds above 0/],
  [['now'], /no command "check now"/],
])('check %j gives exit code 2, in text or JSON', async ([args, message]) => {
  const site = new Site({});
  const { code, stdout } = await site.check(...args, '--json');
  expect([code, JSON.parse(stdout)]).toMatchObject([
    2,
    { version: 1, verdict: 'not-checked', error: expect.stringMatching(message) },
  ]);
});

test('it has --help and --version', async () => {
  const site = new Site({});
  expect(await site.start(['--help']).ended).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('--bundler'),
  });
  expect(await site.check('--version')).toMatchObject({
    code: 0,
    stdout: `${readJson('package.json').version}\n`,
  });
});

test('a terminal gets progress, and colour unless NO_COLOR is set', async (context) => {
  if (process.platform !== 'linux' || !existsSync('/usr/bin/script'))
    context.skip("it needs util-linux's script");
  const site = new Site({ 'rspack.config.js': 'module.exports = {}' });
  const command = [process.execPath, CLI, 'check', ...ONLY_BUILD].map((it) => `'${it}'`).join(' ');
  const onTerminal = async (NO_COLOR) =>
    (
      await site.start([command, '/dev/null'], { NO_COLOR, FORCE_COLOR: '', TERM: 'xterm' }, [
        'script',
        '-qec',
      ]).ended
    ).stdout;
  const [coloured, plain] = [await onTerminal(''), await onTerminal('1')];
  for (const printed of [coloured, plain]) expect(printed).toMatch(/\d s {2}rspack: a clean build/);
  expect([coloured.includes('\x1b[32m'), plain.includes('\x1b')]).toEqual([true, false]);
});

test('a folder with odd characters, and files as Windows saves them, are checked alike', async () => {
  const site = new Site({});
  site.folder = join(site.home, 'Mein Büro (alt) $1');
  const files = {
    ...SOURCES,
    'settings.json': '{\n"title": "Hello"\n}\n',
    'rspack.config.js': `\ufeffmodule.exports = {\n plugins: [new (${FAULTY}.Settings)(${JSON.stringify(join(site.folder, 'settings.json'))})] }`,
  };
  for (const [name, text] of Object.entries(files))
    writeFiles(site.folder, { [name]: text.replaceAll('\n', '\r\n') });
  const { stdout } = await site.check('--json');
  expect(JSON.parse(stdout).problems).toMatchObject([{ check: 'watch', plugin: 'Settings' }]);
});
