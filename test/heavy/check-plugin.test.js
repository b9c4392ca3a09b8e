import { checkPlugin } from 'ploadin/testing';
import { expect, test } from 'vitest';
import { Finder } from '../support/finder.cjs';

const files = {
  'index.js': 'import "./a.js"; import "./b.js"; import "./c.js";',
  'a.js': '// @a',
  'b.js': '// @b',
  'c.js': '// @c',
  'loader.cjs':
    'module.exports = function (source) { this.getOptions().see(this, source); return source; }',
};

/** A plugin and a loader written by hand, with no Ploadin: `see` is the loader, `write` the output. */
function byHand(make) {
  return (bundler) => {
    const { see = () => {}, write = () => '' } = make(bundler);
    const plugin = (compiler) =>
      compiler.hooks.thisCompilation.tap('byHand', (compilation) =>
        compilation.hooks.processAssets.tap('byHand', () =>
          compilation.emitAsset(
            'out.txt',
            new compiler.webpack.sources.RawSource(write(compilation)),
          ),
        ),
      );
    const rules = [{ test: /\.js$/, loader: './loader.cjs', options: { see } }];
    return { entry: './index.js', plugins: [plugin], module: { rules } };
  };
}

const wordOf = (source) => /@\w/.exec(source)?.[0] ?? '';
const lines = (words) => [...words].filter(Boolean).sort().join('\n');
const onBoth = (check) => [`${check} webpack out.txt`, `${check} rspack out.txt`];

const FAULTY = {
  'findings kept in a field': {
    make(_bundler, words = new Map()) {
      return {
        see: (context, source) => words.set(context.resource, wordOf(source)),
        write: ({ modules }) => lines([...modules].map(({ resource }) => words.get(resource))),
      };
    },
    expected: onBoth('warm-cache'),
    message: /From line 1:\n {2}a clean build:\n {4}@a\n[^]*kept in a field/,
  },
  "a dropped module's findings kept": {
    make: (_bundler, words = new Map()) => ({
      see: (context, source) => (
        context.cacheable(false),
        words.set(context.resource, wordOf(source))
      ),
      write: () => lines(words.values()),
    }),
    expected: onBoth('watch'),
    message: /after edit 1 \(index\.js\):\n {4}@a[^]*edited or dropped/,
  },
  'output in the order in which loaders finish': {
    make: (_bundler, words = []) => ({
      see: (context, source) => (context.cacheable(false), words.push(wordOf(source))),
      write: () => words.splice(0).join('\n'),
    }),
    expected: onBoth('repeatable'),
    message: /@a\n {4}@b\n {4}@c[^]*@c\n {4}@b\n {4}@a[^]*order in which loaders/,
  },
  'a timestamp': {
    make: () => ({ write: () => `built\n${new Date().toISOString()}` }),
    expected: onBoth('repeatable'),
    message: /From line 2[^]*timestamp/,
  },
  'different output on the two bundlers': {
    make: (bundler) => ({ write: () => `made by ${bundler}` }),
    expected: ['bundlers-agree rspack out.txt'],
    message: /made by webpack[^]*made by rspack[^]*bundler's name/,
  },
  'a loader that throws on one bundler': {
    make: () => ({ see: (context, source) => source.includes('@a') && context.loadModule.length }),
    expected: ['build rspack undefined'],
    message: /a\.js[^]*undefined[^]*only one bundler/,
  },
};

for (const [fault, { make, expected, message }] of Object.entries(FAULTY)) {
  test(`checkPlugin finds ${fault}`, async () => {
    const { problems } = await checkPlugin({ files, config: byHand(make) });
    expect(problems.map(({ check, bundler, asset }) => `${check} ${bundler} ${asset}`)).toEqual(
      expected,
    );
    for (const problem of problems) expect(problem.message).toMatch(message);
  });
}

test('checkPlugin finds nothing in a sound plugin, with given edits', async () => {
  const edits = [
    { 'a.js': 'import "./new/d.js"', 'new/d.js': '// @d' },
    { 'a.js': '', 'new/d.js': null },
  ];
  const config = () => ({ entry: './index.js', plugins: [new Finder()] });
  expect(await checkPlugin({ files, config, edits })).toEqual({ problems: [] });
});
