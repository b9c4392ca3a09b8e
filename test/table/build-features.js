// The features of `build` and of `assets`. `features.js` says what a line holds.
import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { expect } from 'vitest';

const from = (request) => `export { default } from ${JSON.stringify(request)}`;
const exporting = (value) => `export default ${JSON.stringify(value)};`;
const emitting = (name, read, options) => (build) =>
  build.onAssets((assets) => assets.emit(name, JSON.stringify(read(assets, build))), options);
const mainOf = ({ chunks }) => chunks.find(({ name }) => name === 'main');

export const BUILD_FEATURES = {
  facts: {
    members: ['build.bundler', 'build.compiler', 'build.logger'],
    setup({ bundler, compiler, logger, onStart }) {
      onStart(() => logger.warn(`${bundler.name} ${bundler.version} in ${compiler.context}`));
    },
    check: ({ logged, bundler, config }) =>
      expect(logged).toContain(`${bundler.name} ${bundler.version} in ${config.context}`),
  },
  lifecycle: {
    members: ['build.onStart', 'build.onEnd', 'build.onClose'],
    setup({ onStart, onEnd, onClose }) {
      const calls = [];
      onStart(({ changed, removed }) => calls.push(`start${[...changed, ...removed]}`));
      onEnd(({ stats }) => calls.push(stats.hasErrors() ? 'failed' : 'end'));
      onClose(() => this.note(`${calls.join()},close`));
    },
    check: ({ notes }) =>
      expect(notes).toContainEqual(expect.stringMatching(/^(start,end,)+close$/)),
  },
  invalidate: {
    members: ['build.invalidate'],
    code: from('virtual:round'),
    setup({ virtual, onEnd, invalidate }) {
      let round = 1;
      virtual('virtual:round', () => exporting(round));
      onEnd(() => {
        if (round++ === 1) return invalidate();
        round = 2;
        this.note('settled');
      });
    },
    rebuilds: true,
    value: 2,
  },
  rule: {
    members: ['build.rule'],
    inputs: { 'rule.b.js': 'export default "WORD" // marked', 'rule.text': 'other text' },
    code: 'import a from "./rule.a.js"; import b from "./rule.b.js"; import c from "./rule.text"; export default [a, b, c]',
    files: {
      'rule.a.js': 'export default "WORD" // marked',
      'rule.b.js': 'export default "WORD"',
      'rule.text': 'text',
    },
    setup({ rule }) {
      rule({ include: '**/rule.*.js', code: '// marked' });
      rule({ test: /\.text$/, type: 'asset/source' });
    },
    hasOwnRule: true,
    loader: (_context, text) => text.replace('WORD', 'changed'),
    value: ['changed', 'WORD', 'text'],
  },
  worker: {
    members: ['build.rule'],
    inputs: { 'worker.thread.cjs': 'module.exports = () => ({ code: "export default 2" })' },
    dropsCache: true,
    code: 'export default "here"',
    files: {
      'worker.thread.cjs':
        'module.exports = ({ code }) => ({ code: code.replace("here", "thread") })',
    },
    setup({ rule }) {
      rule({ test: /[\\/]worker\.js$/, worker: this.pathOf('worker.thread.cjs') });
    },
    value: 'thread',
  },
  resolve: {
    members: ['build.resolve'],
    inputs: { 'target.js': exporting('edited') },
    code: from('~/target'),
    files: { 'target.js': exporting('target') },
    setup: ({ resolve }) => resolve(/^~\//, ({ request }) => `.${request.slice(1)}.js`),
    value: 'target',
  },
  external: {
    members: ['build.resolve'],
    code: 'export default require("maths").max(1, 2)',
    setup: ({ resolve }) => resolve('maths', () => ({ external: 'var Math' })),
    value: 2,
  },
  resolvePath: {
    members: ['build.resolvePath'],
    inputs: { sought: '' },
    code: from('virtual:path'),
    files: { 'sought.js': '' },
    setup({ virtual, resolve, resolvePath }) {
      resolve('sought', () => './sought');
      virtual('virtual:path', async () =>
        exporting((await resolvePath('sought', this.pathOf('.'))) === this.pathOf('sought.js')),
      );
    },
    value: true,
  },
  isExternal: {
    members: ['build.isExternal'],
    code: from('virtual:external'),
    setup({ virtual, resolve, isExternal }) {
      resolve('left-out', () => ({ external: 'var Math' }));
      virtual('virtual:external', async () =>
        exporting([await isExternal('left-out'), await isExternal('./bundled.js')]),
      );
    },
    value: [true, false],
  },
  virtual: {
    members: ['build.virtual'],
    code: from('virtual:start'),
    setup({ virtual }) {
      virtual('virtual:start', () => exporting(this.start));
    },
    value: ({ start }) => start,
  },
  family: {
    members: ['build.virtual'],
    code: 'import a from "icons/a?big"; import b from "icons/b"; export default [a, b]',
    setup: ({ virtual }) => virtual(/^icons\//, ({ id, query }) => exporting(id + query)),
    value: ['icons/a?big', 'icons/b'],
  },
  cachedVirtual: {
    members: ['build.virtual'],
    code: from('virtual:cached'),
    files: { 'cachedVirtual.txt': 'one' },
    later: { 'cachedVirtual.txt': 'two' },
    setup({ virtual }) {
      const read = ({ addDependency }) => {
        addDependency(this.pathOf('cachedVirtual.txt'));
        return exporting(readFileSync(this.pathOf('cachedVirtual.txt'), 'utf8'));
      };
      virtual('virtual:cached', read, { cache: true });
    },
    value: ({ start }) => (start > 1 ? 'two' : 'one'),
  },
  virtualAsFile: {
    members: ['build.virtual'],
    inputs: { 'beside.js': exporting('edited') },
    code: from('virtual:placed'),
    files: { 'beside.js': exporting('beside') },
    setup({ virtual }) {
      virtual('virtual:placed', () => from('./beside.js'), { path: this.pathOf('placed.js') });
    },
    value: 'beside',
  },
  derived: {
    members: ['build.virtual'],
    code: 'import part from "./derived.part.js"; import list from "virtual:derived"; export default part && list',
    files: { 'derived.part.js': 'export default Math.random() + 1 // one' },
    later: { 'derived.part.js': 'export default Math.random() + 1 // two' },
    setup: ({ virtual }) =>
      virtual('virtual:derived', ({ records }) =>
        exporting([...new Set(records.flatMap((it) => it.data))]),
      ),
    loader(context, text) {
      this.record(context, text.match(/one|two/g) ?? []);
    },
    value: ({ start }) => [start === 1 ? 'one' : 'two'],
  },
  entry: {
    members: ['build.entry'],
    setup({ entry, virtual }) {
      virtual('virtual:first', () => 'note("added entry")');
      entry('virtual:first');
    },
    check: ({ ran }) =>
      expect(ran.filter((it) => /entry/.test(it))).toEqual(['added entry', 'own entry']),
  },
  env: {
    members: ['build.env', 'context.env'],
    setup({ env }) {
      (this.envs ??= new Set()).add(env);
    },
    loader({ env }) {
      return exporting([this.envs.has(env), env.mode, env.platform]);
    },
    value: ({ config }) => [true, config.mode, config.target === 'web' ? 'browser' : 'node'],
  },
  define: {
    members: ['build.define'],
    code: 'export default THE_START',
    setup({ define }) {
      define({ THE_START: `${this.start}` });
    },
    value: ({ start }) => start,
  },
  alias: {
    members: ['build.alias'],
    inputs: { 'alias-target.js': exporting('edited') },
    code: from('./aliased'),
    files: { 'alias-target.js': exporting('aliased') },
    setup({ alias }) {
      alias({ './aliased': this.pathOf('alias-target.js') });
    },
    value: 'aliased',
  },
  addEntries: {
    members: ['build.addEntries'],
    setup({ addEntries, virtual }) {
      virtual('virtual:added', () => `note("the script of start ${this.start}")`);
      addEntries(() => ({ [`added-${this.start}`]: 'virtual:added' }));
    },
    check({ names, read, start }) {
      const added = names.filter((it) => /^added-\d\.m?js$/.test(it));
      expect(added.map(read)).toEqual([expect.stringContaining(`the script of start ${start}`)]);
    },
  },
  modules: {
    members: ['assets.modules'],
    code: 'export default Math.random() < 2',
    setup: emitting('modules.json', ({ modules }) => modules, { stage: 'final' }),
    check({ json, read, pathOf, isBuiltAside }) {
      const module = json('modules.json').find(({ resource }) => resource === pathOf('modules.js'));
      if (isBuiltAside) expect(module).toBe(undefined);
      else expect(module.files.map(read).join()).toContain('Math.random() < 2');
    },
  },
  bundle: {
    members: ['assets.bundle'],
    files: {
      'apart.js': 'import word from "./apart.part.js"; note(word + START)',
      'apart.part.js': exporting('one'),
    },
    later: { 'apart.part.js': exporting('two') },
    setup({ onAssets }) {
      const define = { START: `${this.start}` };
      const request = this.pathOf('apart.js').replaceAll('#', '\0#');
      onAssets(({ bundle }) => bundle(request, { define }), { stage: 'final' });
    },
    check({ read, start }) {
      const notes = [];
      runInNewContext(read('apart.js'), { note: (it) => notes.push(it) });
      expect(notes).toEqual([start === 1 ? 'one1' : 'two2']);
    },
  },
  allRecords: {
    members: ['assets.recordsOf', 'assets.allRecords'],
    loader(context) {
      this.record(context, 'shared');
    },
    setup({ onAssets, env }) {
      onAssets(async ({ recordsOf, allRecords, emit }) =>
        emit('all.json', JSON.stringify([await recordsOf(env.name), await allRecords()])),
      );
    },
    check({ json, pathOf, copies, compilers = ['main'] }) {
      const own = Array(copies).fill({ resource: pathOf('allRecords.js'), data: 'shared' });
      const all = compilers.flatMap((compiler) => own.map((it) => ({ ...it, compiler })));
      expect(json('all.json')).toEqual([own, all]);
    },
  },
  chunks: {
    members: ['assets.chunks'],
    loader(context) {
      this.record(context, 'in a chunk');
    },
    code: 'export default Math.random() < 2',
    setup: emitting('chunks.json', ({ chunks }) =>
      chunks.map((it) => ({ ...it, records: it.records.map(({ data }) => data) })),
    ),
    check({ json, names, isBuiltAside }) {
      const chunks = json('chunks.json');
      expect(mainOf({ chunks }).isEntry).toBe(true);
      expect(names).toEqual(expect.arrayContaining(chunks.flatMap(({ files }) => files)));
      if (!isBuiltAside) expect(chunks.flatMap(({ records }) => records)).toContain('in a chunk');
    },
  },
  emit: {
    members: ['assets.emit', 'assets.names', 'assets.read', 'assets.compilation'],
    setup({ onAssets }) {
      onAssets(({ emit }) => emit('data.[contenthash:8].txt', `start ${this.start}`));
      onAssets(
        ({ names, read, emit, compilation }) => {
          const name = names.find((it) => /^data\.\w{8}\.txt$/.test(it));
          emit('emit.json', JSON.stringify([name, read(name), compilation.errors.length]));
        },
        { stage: 'final' },
      );
    },
    check({ json, read, start }) {
      const [name, ...rest] = json('emit.json');
      expect([read(name), ...rest]).toEqual([`start ${start}`, `start ${start}`, 0]);
    },
  },
  update: {
    members: ['assets.update'],
    setup({ onAssets }) {
      onAssets(
        (assets) => {
          const script = mainOf(assets).files.find((it) => /^main\.m?js$/.test(it));
          assets.update(script, (old) => `${old}\n;note("updated ${this.start}");`);
        },
        { stage: 'optimize' },
      );
    },
    check: ({ ran, start }) =>
      expect(ran.filter((it) => /updated/.test(it))).toEqual([`updated ${start}`]),
  },
  remove: {
    members: ['assets.remove'],
    loader: ({ emitFile }) => void emitFile('unwanted.txt', ''),
    setup: ({ onAssets }) => onAssets(({ remove }) => remove('unwanted.txt'), { stage: 'html' }),
    check: ({ names }) => expect(names).not.toContain('unwanted.txt'),
  },
  addTag: {
    members: ['assets.addTag'],
    setup({ onAssets }) {
      onAssets(({ emit }) => emit('own.html', '<!doctype html><title>Own</title>'));
      onAssets(
        ({ names, addTag }) => {
          for (const page of names.filter((it) => it.endsWith('.html')))
            addTag(page, { tag: 'script', text: 'added()' });
        },
        { stage: 'html' },
      );
    },
    check({ names, read }) {
      for (const page of ['own.html', ...names.filter((it) => it.endsWith('.html'))])
        expect(read(page).match(/<script[^>]*>added\(\)<\/script>/g)).toHaveLength(1);
    },
  },
  url: {
    members: ['assets.url', 'assets.fileOf'],
    inputs: { 'picture.png': 'another picture' },
    code: from('./picture.png'),
    files: { 'picture.png': 'a picture' },
    setup(build) {
      emitting(
        'url.json',
        ({ url, fileOf }) => {
          const name = fileOf(this.pathOf('picture.png'));
          return [name, url(name)];
        },
        { stage: 'final' },
      )(build);
    },
    check({ json, read, value }) {
      const [name, url] = json('url.json');
      expect([read(name), url]).toEqual(['a picture', value]);
    },
  },
  warn: {
    members: ['assets.warn'],
    setup: ({ onAssets }) =>
      onAssets(({ warn }) => warn('a warning of a plugin', { file: 'index.js', line: 1 })),
    warning: 'a warning of a plugin',
  },
  error: {
    members: ['assets.error'],
    setup: ({ onAssets }) => onAssets(({ error }) => error('an error of a plugin')),
    error: /an error of a plugin/,
  },
};
