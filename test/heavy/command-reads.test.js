// What ploadin check finds by observing which files, folders and variables a build reads and writes.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkPlugin } from 'ploadin/testing';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch.js';
import { onRspackInShortRun } from '../support/short-run.js';
import { FAULTY, Site, SOURCES } from '../support/site.js';

const saying = (pattern) => expect.stringMatching(pattern);
const NO_WATCH = ['--skip', 'watch'];
const HEAD = `const fs = require('node:fs'), { join } = require('node:path');\n`;
/** A loader that appends a value to its module. */
const appending = (value, before = '') =>
  `${HEAD}module.exports = function (source) {
    ${before};
    return source + ';console.log(' + JSON.stringify(${value}) + ')';
  }`;
const DISK_CACHE = {
  webpack: (more = '') => `{ type: 'filesystem', ${more} }`,
  rspack: (more = '') => `{ type: 'persistent', ${more} }`,
};

describe.each(['webpack', 'rspack'])('on %s', (bundler) => {
  onRspackInShortRun(bundler);
  const siteWith = (files, { options = '{}', more = '', before = '' } = {}) =>
    new Site({
      ...files,
      [`${bundler}.config.js`]: `${HEAD}${before}; module.exports = {
        mode: 'development',
        ${files['loader.js'] ? `module: { rules: [{ test: /a\\.js$/, loader: './loader.js', options: ${options} }] },` : ''}
        ${more}
      }`,
    });
  const sound = { code: 0, verdict: 'sound', problems: [] };

  test('a loader must declare the files that it reads, whatever their kind', async () => {
    const files = {
      'q.graphql': '{ user { name } }',
      VERSION: 'one',
      'snippets/x.js': 'hello()',
      'logo.png': Buffer.of(0x89, 0xff, 0xfe),
    };
    const siteThat = (declares) => {
      const copying = `for (const name of ${JSON.stringify(Object.keys(files))}) {
        if (${declares}) this.addDependency(join(this.rootContext, name));
        this.emitFile(name + '.txt', fs.readFileSync(name, 'latin1'));
      }`;
      return siteWith({ ...files, 'loader.js': appending('1', copying) });
    };
    const { problems } = await siteThat(false).report();
    const message = saying(/The reader is loader\.js[^]*not added as a dependency/);
    expect(problems).toMatchObject([{ check: 'watch', reader: 'loader.js', message }]);
    for (const name of Object.keys(files)) expect(problems[0].message).toContain(`${name}.txt`);
    expect(await siteThat(true).report()).toMatchObject(sound);
  });

  test('a project that does not build under observation is checked without it', async () => {
    const site = siteWith({}, { before: 'structuredClone(process.env)' });
    expect(await site.report(NO_WATCH)).toMatchObject(sound);
  });

  test('a read that changes no output is not reported', async () => {
    const loader = appending('1', `fs.readFileSync('q.graphql'); fs.readdirSync('src')`);
    const site = siteWith({ 'q.graphql': '{ a }', 'loader.js': loader });
    expect(await site.report()).toMatchObject(sound);
  });

  test('an undeclared read is found on a warm cache when watch mode is skipped', async () => {
    const loader = appending(`fs.readFileSync('q.graphql', 'utf8')`);
    const site = siteWith({ 'q.graphql': '{ a }', 'loader.js': loader });
    const { problems } = await site.report(NO_WATCH);
    expect(problems).toMatchObject([{ check: 'warm-cache', reader: 'loader.js' }]);
  });

  test('a loader that lists a folder of scripts must declare it', async () => {
    const loader = (before) => `${HEAD}module.exports = function () {
      const folder = join(this.context, 'parts');
      ${before};
      return fs.readdirSync(folder).map((it) => 'import "./parts/' + it + '";').join('');
    }`;
    const files = { 'src/parts/x.js': 'console.log("x")', 'src/parts/y.js': 'console.log("y")' };
    const faulty = await siteWith({ ...files, 'loader.js': loader('') }).report();
    expect(faulty.problems).toMatchObject([
      { check: 'watch', reader: 'loader.js', edit: saying(/^added src\/parts\/ycopy\.js/) },
    ]);
    const mended = siteWith({ ...files, 'loader.js': loader('this.addContextDependency(folder)') });
    expect(await mended.report()).toMatchObject(sound);
  });

  test('a plugin that keeps deleted pages in a Map has a problem', async () => {
    const before = `class Pages {
      pages = new Map();
      apply({ hooks, webpack, context }) {
        const folder = join(context, 'pages');
        hooks.thisCompilation.tap('Pages', (it) => it.hooks.processAssets.tap('Pages', () => {
          it.contextDependencies.add(folder);
          for (const name of fs.readdirSync(folder)) this.pages.set(name, fs.readFileSync(join(folder, name)));
          it.emitAsset('pages.txt', new webpack.sources.RawSource([...this.pages].sort().join()));
        }));
      }
    }`;
    const files = { 'pages/a.md': '# One', 'pages/b.md': '# Two' };
    const { problems } = await siteWith(files, { before, more: 'plugins: [new Pages()]' }).report();
    const message = saying(/kept after/);
    expect(problems).toMatchObject([
      { check: 'watch', plugin: 'Pages', edit: 'deleted pages/b.md', message },
    ]);
  });

  test('a file outside the output folder is compared, and logs and caches are not', async () => {
    const plugin = (text) => `class Messages {
      apply({ hooks }) {
        hooks.done.tap('Messages', () => {
          fs.mkdirSync('my-cache', { recursive: true });
          for (const name of ['build.log', 'my-cache/state', '.state']) fs.writeFileSync(name, String(Math.random()));
          fs.writeFileSync('messages.json', JSON.stringify(${text}));
        });
      }
    }`;
    const files = {
      'loader.js': 'const seen = (module.exports = (text) => ((seen.a = text), text))',
      'messages.json': '"from an earlier build"',
    };
    const more = 'plugins: [new Messages()]';
    const faulty = siteWith(files, { before: plugin(`require('./loader.js').a ?? ''`), more });
    const before = faulty.snapshot();
    expect((await faulty.report(NO_WATCH)).problems).toMatchObject([
      { check: 'warm-cache', asset: 'messages.json', plugin: 'Messages' },
    ]);
    expect(faulty.snapshot()).toEqual(before);
    const mended = siteWith(files, { before: plugin(`fs.readFileSync('src/a.js', 'utf8')`), more });
    expect(await mended.report()).toMatchObject(sound);
  });

  test('what a plugin has a program write after the build is waited for', async () => {
    const program = `setTimeout(() => fs.writeFileSync("dist/late.txt", String(Math.random())), 300)`;
    const before = `const Late = ({ hooks }) => hooks.afterEmit.tap('Late', () =>
      void require('node:child_process').execFile(process.execPath, ['-e', '${program}']))`;
    const site = siteWith({}, { before, more: 'plugins: [Late]' });
    const { problems } = await site.report(['--skip', 'watch,warm-cache']);
    expect(problems).toMatchObject([{ check: 'repeatable', asset: 'late.txt', plugin: 'Late' }]);
  });

  describe('with a disk cache', () => {
    const cache = (more) => `cache: ${DISK_CACHE[bundler](more)},`;
    const fromOptions = appending('this.getOptions()');
    const atStart = (reader, edit) => [
      { check: 'warm-cache', reader, edit, message: saying(/not part of the cache's key/) },
    ];

    test('a variable that a loader reads must be in the version', async () => {
      const files = { 'loader.js': appending('process.env.GREETING ?? "hello"') };
      const expected = atStart('loader.js', 'changed the environment variable GREETING');
      const site = siteWith(files, { more: cache() });
      expect((await site.report()).problems).toMatchObject(expected);
      const mended = siteWith(files, { more: cache('version: String(process.env.GREETING)') });
      expect(await mended.report()).toMatchObject(sound);
      expect(await siteWith(files).report()).toMatchObject(sound);
    });

    test('a file that the configuration reads into options must be a build dependency', async () => {
      const files = { 'loader.js': fromOptions, 'theme.json': '{ "colour": "red" }' };
      const options = `JSON.parse(fs.readFileSync('theme.json'))`;
      const { problems } = await siteWith(files, { options, more: cache() }).report(NO_WATCH);
      expect(problems).toMatchObject(atStart(`${bundler}.config.js`, saying(/theme\.json/)));
      const list = `[join(__dirname, 'theme.json')]`;
      const declared = `buildDependencies: ${bundler === 'webpack' ? `{ theme: ${list} }` : list}`;
      expect(await siteWith(files, { options, more: cache(declared) }).report()).toMatchObject(
        sound,
      );
    });

    test('a variable that reaches options is changed, and a switch is left alone', async () => {
      const upload = join(scratchFolder(), 'uploaded');
      const site = siteWith(
        { 'loader.js': fromOptions },
        {
          options: `{ colour: process.env.COLOUR ?? 'red' }`,
          more: `${cache()} plugins: [process.env.UPLOAD && (() => fs.writeFileSync('${upload}', ''))]`,
        },
      );
      expect((await site.report(NO_WATCH, { COLOUR: 'blue' })).problems).toMatchObject(
        atStart(`${bundler}.config.js`, 'changed the environment variable COLOUR'),
      );
      expect(site.snapshot(join(upload, '..'))).toEqual([]);
    });
  });

  test('a problem is printed before its plugin is looked for, and again after Ctrl-C', async () => {
    // Without the plugin the build never ends, so the search for it does not either.
    const before = `class Spinner { apply({ hooks, options }) {
      if (!options.plugins.some((it) => it instanceof ${FAULTY}.Words)) hooks.emit.tap('Spinner', () => { for (;;); });
    } }`;
    const site = siteWith(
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
});

test('checkPlugin finds an undeclared file and a variable, with a config module', async () => {
  const folder = scratchFolder();
  const [config, loader] = ['config.cjs', 'loader.cjs'].map((it) => join(folder, it));
  const rule = `{ test: /a\\.js$/, loader: ${JSON.stringify(loader)} }`;
  writeFileSync(config, `module.exports = () => ({ module: { rules: [${rule}] } })`);
  const files = { ...SOURCES, 'q.graphql': '{ a }' };
  for (const [value, check] of [
    [`fs.readFileSync('q.graphql', 'utf8')`, 'watch'],
    ['process.env.GREETING', 'warm-cache'],
  ]) {
    writeFileSync(loader, appending(value));
    const { problems } = await checkPlugin({ files, config });
    expect(problems).toMatchObject(
      ['webpack', 'rspack'].map((bundler) => ({ bundler, check, reader: 'loader.cjs' })),
    );
  }
});
