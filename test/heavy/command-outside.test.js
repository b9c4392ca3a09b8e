// ploadin check -- <command>, with the bundlers' own commands.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { readJson, scratchFolder } from '../support/scratch.js';
import { FAULTY, isRunning, ONLY_STEPS, Site } from '../support/site.js';

const saying = (pattern) => expect.stringMatching(pattern);

describe.each([
  // To trace its own files would take webpack longer than the build.
  ['webpack', `{ type: 'filesystem', buildDependencies: { defaultWebpack: [] } }`],
  ['rspack', `{ type: 'persistent' }`],
])('on %s', (bundler, cache) => {
  const siteWith = (more, files) =>
    new Site({
      'package.json': JSON.stringify({ scripts: { build: `${bundler} build` } }),
      [`${bundler}.config.js`]: `module.exports = { mode: 'development', cache: ${cache}, ${more} }`,
      ...files,
    });
  const npm = ['--', 'npm', 'run', 'build'];

  test('a sound build passes, is told what was not checked, and nothing is touched', async () => {
    const site = siteWith('', { 'dist/main.js': 'console.log("old")', 'dist/old.js': '"old"' });
    const before = site.snapshot();
    expect(await site.check(...npm)).toEqual({
      code: 0,
      stdout: saying(
        /^Checked "npm run build" from outside: build, repeatable, warm-cache \(1 edit\)\.\nNot checked: watch\.[^]*✓ No problems/,
      ),
      stderr: ONLY_STEPS,
    });
    expect(site.snapshot()).toEqual(before);
  });

  test('findings in a variable and a timestamp are problems', async () => {
    const site = siteWith(`plugins: [new (${FAULTY}.Words)(), new (${FAULTY}.Stamp)()]`);
    expect(await site.report(['--', bundler, 'build'])).toMatchObject({
      code: 1,
      checked: [{ bundler: 'command', config: `${bundler} build` }],
      problems: [
        { check: 'repeatable', asset: 'dist/stamp.txt' },
        { check: 'warm-cache', asset: saying(/^dist\/words/) },
      ],
    });
  });

  test.for([
    ['a file', `require('node:fs').readFileSync('q.graphql', 'utf8')`, /in q\.graphql$/],
    ['a variable', 'process.env.GREETING', /variable GREETING$/],
  ])('a loader that reads %s and does not declare it is named', async ([, value, edit]) => {
    const site = siteWith(`module: { rules: [{ test: /a\\.js$/, loader: './loader.mjs' }] }`, {
      'loader.mjs': `import { createRequire } from 'node:module';
        const require = createRequire(import.meta.url);
        export default (source) => source + ';console.log(' + JSON.stringify(${value}) + ')'`,
      'q.graphql': '{ a }',
    });
    const { problems } = await site.report(['--', bundler, 'build']);
    expect(problems).toMatchObject([
      { check: 'warm-cache', reader: 'loader.mjs', edit: saying(edit) },
    ]);
  });
});

test("a command's arguments stay text, and its own --json is not the check's", async () => {
  const words = ['--json', 'a b', '$HOME', '; echo "x"', '*'];
  const site = new Site({
    'build.js': 'console.log(JSON.stringify(process.argv.slice(2))); process.exit(3)',
  });
  const { code, stdout, stderr } = await site.check('--', 'node', 'build.js', ...words);
  expect([code, stdout, stderr]).toEqual([2, '', saying(/does not build[^]*exit code 3/)]);
  expect(stderr).toContain(JSON.stringify(words));
});

test.for([
  [['--'], /No command follows/],
  [['--mode', 'none', '--', 'node'], /--mode does not reach a command/],
  [['--', 'no-such-program'], /does not build[^]*no-such-program ENOENT/],
  [['--timeout', '1', '--', 'node', '-e', 'setInterval(() => {}, 99)'], /never ends.*--timeout/],
  [['--', 'node', '-e', '0'], /has written no file/],
])('check %j gives exit code 2', async ([args, message]) => {
  expect(await new Site({}).report(args)).toMatchObject({ code: 2, error: saying(message) });
});

test('Ctrl-C ends the command and what it has started, and gives a report', async () => {
  const pids = join(scratchFolder(), 'pids.json');
  const site = new Site({
    'build.js': `const { pid } = require('node:child_process').spawn(process.execPath, ['-e', 'setInterval(() => {}, 100)']);
      require('node:fs').writeFileSync('${pids}', JSON.stringify([pid, process.pid]));`,
  });
  const { child, ended } = site.start(['check', '--json', '--', 'node', 'build.js']);
  const started = await vi.waitFor(() => readJson(pids), 60_000);
  child.kill('SIGINT');
  const { code, stdout } = await ended;
  expect([code, JSON.parse(stdout)]).toMatchObject([
    130,
    { verdict: 'not-checked', interrupted: true },
  ]);
  expect(readdirSync(site.temporary)).toEqual([]);
  await vi.waitFor(() => expect(started.filter(isRunning)).toEqual([]), 10_000);
});
