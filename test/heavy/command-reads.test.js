// What ploadin check finds by observing which files, folders and variables a build reads and writes.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkPlugin } from 'ploadin/testing';
import { describe, expect, test } from 'vitest';
import { appending, copying, DATA, diskCacheOf } from '../support/readers.js';
import { listing, PARTS, siteWith } from '../support/readers.js';
import { scratchFolder } from '../support/scratch.js';
import { BLOCK, FAULTY, SOURCES } from '../support/site.js';

const saying = (pattern) => expect.stringMatching(pattern);
const NO_WATCH = ['--skip', 'watch'];
const SOUND = { code: 0, verdict: 'sound', problems: [] };
const THEME = { 'theme.json': '{ "colour": "red" }' };
const READ_THEME = `JSON.parse(fs.readFileSync('theme.json'))`;

/** A plugin that writes a file outside the output folder, beside logs and caches. */
const messagesPlugin = (text) => `class Messages {
  apply({ hooks }) {
    hooks.done.tap('Messages', () => {
      fs.mkdirSync('my-cache', { recursive: true });
      for (const name of ['build.log', 'my-cache/state', '.state']) fs.writeFileSync(name, String(Math.random()));
      fs.writeFileSync('messages.json', JSON.stringify(${text}));
    });
  }
}`;
const MESSAGES = { 'messages.json': '"from an earlier build"' };

// A false alarm for any part of a project fails its check, so each project has many parts.
describe.each(['webpack', 'rspack'])('on %s', (bundler) => {
  test('a project that declares all that it reads is sound', async () => {
    const theme = `[join(__dirname, 'theme.json')]`;
    const declared = `version: String(process.env.GREETING),
      buildDependencies: ${bundler === 'webpack' ? `{ theme: ${theme} }` : theme}`;
    const loader = appending(
      '[process.env.GREETING ?? "hello", this.getOptions()]',
      `${copying(true)}; ${listing(true)}`,
    );
    const site = siteWith(
      bundler,
      { ...DATA, ...PARTS, ...THEME, 'loader.js': loader },
      { options: READ_THEME, more: diskCacheOf(bundler, declared) },
    );
    expect(await site.report()).toMatchObject(SOUND);
  });

  test('reads that change no output, a variable with no disk cache, and logs are no problem', async () => {
    const idleReads = `fs.readFileSync('q.graphql'); fs.readdirSync('src')`;
    const loader = appending('process.env.GREETING ?? "hello"', idleReads);
    const site = siteWith(
      bundler,
      { ...MESSAGES, 'q.graphql': '{ a }', 'loader.js': loader },
      {
        before: messagesPlugin(`fs.readFileSync('src/a.js', 'utf8')`),
        more: 'plugins: [new Messages()]',
      },
    );
    expect(await site.report()).toMatchObject(SOUND);
  });
});

// The way from an edit to its problem is the same on each bundler, and rspack starts quicker.
// observed-edits.test.js has the edits on each bundler, and the last test here is on webpack.
describe('a problem', () => {
  test('names the loader that reads files undeclared, whatever their kind', async () => {
    const site = siteWith('rspack', { ...DATA, 'loader.js': appending('1', copying(false)) });
    const { problems } = await site.report();
    const message = saying(/The reader is loader\.js[^]*not added as a dependency/);
    expect(problems).toMatchObject([{ check: 'watch', reader: 'loader.js', message }]);
    for (const name of Object.keys(DATA)) expect(problems[0].message).toContain(`${name}.txt`);
  });

  test('is found on a warm cache when watch mode is skipped', async () => {
    const loader = appending(`fs.readFileSync('q.graphql', 'utf8')`);
    const site = siteWith('rspack', { 'q.graphql': '{ a }', 'loader.js': loader });
    const { problems } = await site.report(NO_WATCH);
    expect(problems).toMatchObject([{ check: 'warm-cache', reader: 'loader.js' }]);
  });

  test('names the loader that lists a folder of scripts undeclared', async () => {
    const site = siteWith('rspack', { ...PARTS, 'loader.js': appending('1', listing(false)) });
    expect((await site.report()).problems).toMatchObject([
      { check: 'watch', reader: 'loader.js', edit: saying(/^added src\/parts\/ycopy\.js/) },
    ]);
  });

  test('is found in a file outside the output folder', async () => {
    const loader = 'const seen = (module.exports = (text) => ((seen.a = text), text))';
    const site = siteWith(
      'rspack',
      { ...MESSAGES, 'loader.js': loader },
      {
        before: messagesPlugin(`require('./loader.js').a ?? ''`),
        more: 'plugins: [new Messages()]',
      },
    );
    const before = site.snapshot();
    expect((await site.report(NO_WATCH)).problems).toMatchObject([
      { check: 'warm-cache', asset: 'messages.json', plugin: 'Messages' },
    ]);
    expect(site.snapshot()).toEqual(before);
  });
});

describe('with a disk cache', () => {
  const cache = diskCacheOf('rspack');
  const fromOptions = appending('this.getOptions()');
  const atStart = (reader, edit) => [
    { check: 'warm-cache', reader, edit, message: saying(/not part of the cache's key/) },
  ];

  test('a variable that a loader reads must be in the version', async () => {
    const files = { 'loader.js': appending('process.env.GREETING ?? "hello"') };
    expect((await siteWith('rspack', files, { more: cache }).report()).problems).toMatchObject(
      atStart('loader.js', 'changed the environment variable GREETING'),
    );
  });

  test('a file that the configuration reads into options must be a build dependency', async () => {
    const files = { 'theme.config.json': THEME['theme.json'], 'loader.js': fromOptions };
    const options = READ_THEME.replace('theme', 'theme.config');
    const site = siteWith('rspack', files, { options, more: cache });
    expect((await site.report(NO_WATCH)).problems).toMatchObject(
      atStart('rspack.config.js', saying(/theme\.config\.json/)),
    );
  });

  test('a variable that reaches options is changed, and a switch is left alone', async () => {
    const upload = join(scratchFolder(), 'uploaded');
    const site = siteWith(
      'rspack',
      { 'loader.js': fromOptions },
      {
        options: `{ colour: process.env.COLOUR ?? 'red' }`,
        more: `${cache} plugins: [process.env.UPLOAD && (() => fs.writeFileSync('${upload}', ''))]`,
      },
    );
    expect((await site.report(NO_WATCH, { COLOUR: 'blue' })).problems).toMatchObject(
      atStart('rspack.config.js', 'changed the environment variable COLOUR'),
    );
    expect(site.snapshot(join(upload, '..'))).toEqual([]);
  });
});

test('a project that does not build under observation is checked without it', async () => {
  const site = siteWith('rspack', {}, { before: 'structuredClone(process.env)' });
  expect(await site.report(NO_WATCH)).toMatchObject(SOUND);
});

test('what a plugin has a program write after the build is waited for', async () => {
  const program = `setTimeout(() => fs.writeFileSync("dist/late.txt", String(Math.random())), 300)`;
  const before = `const Late = ({ hooks }) => hooks.afterEmit.tap('Late', () =>
      void require('node:child_process').execFile(process.execPath, ['-e', '${program}']))`;
  const site = siteWith('rspack', {}, { before, more: 'plugins: [Late]' });
  const { problems } = await site.report(['--skip', 'watch,warm-cache']);
  expect(problems).toMatchObject([{ check: 'repeatable', asset: 'late.txt', plugin: 'Late' }]);
});

test('a problem is printed before its plugin is looked for, and again after Ctrl-C', async () => {
  // Without the plugin the build never ends, so the search for it does not either.
  const before = `class Spinner { apply({ hooks, options }) {
      if (!options.plugins.some((it) => it instanceof ${FAULTY}.Words)) hooks.emit.tap('Spinner', () => { ${BLOCK} });
    } }`;
  const site = siteWith(
    'rspack',
    {},
    { before, more: `plugins: [new Spinner(), new (${FAULTY}.Words)()]` },
  );
  const { child, ended } = site.start(['check']);
  let printed = '';
  child.stderr.on('data', (text) => {
    if (/building without Words\n$/.test((printed += text))) child.kill('SIGINT');
  });
  const { code, stdout } = await ended;
  expect(printed).toMatch(/✗ warm-cache on \w+: words[^]*building without Words/);
  expect([code, stdout]).toEqual([
    130,
    saying(/^✗ warm-cache on \w+: words[^]*Interrupted, with 1 problem so far\.\n$/),
  ]);
});

test.for([
  ['file', `fs.readFileSync('q.graphql', 'utf8')`, 'watch', ['warm-cache']],
  ['variable', 'process.env.GREETING', 'warm-cache', ['watch']],
])('checkPlugin finds an undeclared %s, with a config module', async ([, value, check, skip]) => {
  const folder = scratchFolder();
  const [config, loader] = ['config.cjs', 'loader.cjs'].map((it) => join(folder, it));
  const rule = `{ test: /a\\.js$/, loader: ${JSON.stringify(loader)} }`;
  writeFileSync(config, `module.exports = () => ({ module: { rules: [${rule}] } })`);
  writeFileSync(loader, appending(value));
  const files = { ...SOURCES, 'q.graphql': '{ a }' };
  const { problems } = await checkPlugin({ files, config, skip, bundlers: ['webpack'] });
  expect(problems).toMatchObject([{ check, reader: 'loader.cjs' }]);
});
