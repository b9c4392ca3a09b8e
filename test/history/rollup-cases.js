// Small Rollup plugins and projects for them, made from a seed.
import { basename, join, posix, sep } from 'node:path';
import fc from 'fast-check';
import { withoutHashes } from '../support/rollup.js';

const MODULES = ['index.js', 'a.js', 'b.js', 'sub/c.js', 'sub/d.js'];
const VIRTUAL = '\0virtual:';

/** Ways to import a module. `SERVING` makes each of them work. */
const REQUESTS = {
  relative: (from, to) => `./${posix.relative(posix.dirname(from), to)}`,
  alias: (_from, to) => `@/${to}`,
  query: (_from, to) => `tagged:${to}`,
  virtual: (_from, to) => `virtual:${basename(to, '.js')}`,
};

const SERVING = (folder, state) => ({
  resolveId(source, _importer, options) {
    if (source === 'node:os') return false;
    if (source.startsWith('virtual:')) return `\0${source}`;
    if (source.startsWith('tagged:')) return `${join(folder, source.slice(7))}?tag`;
    return source.startsWith('@/')
      ? this.resolve(`.${source.slice(1)}`, join(folder, 'index.js'), options)
      : null;
  },
  load(id) {
    // Only the module "a" changes from build to build.
    const version = id === `${VIRTUAL}a` ? state.builds : 0;
    if (id.startsWith(VIRTUAL)) return `export default String("WORD ${id.slice(1)} ${version}");`;
    return id.endsWith('?tag') ? { code: `export default String("tag ${basename(id)}");` } : null;
  },
  buildStart: () => void state.builds++,
});

const asset = (fields) => ({ type: 'asset', ...fields });
const nameOf = (id) => basename(id).replace(/\W/g, '_');

/** What each hook may do. `it` has the plugin's name and its state. */
const BEHAVIOURS = {
  options: [() => () => null, () => (options) => ({ ...options, perf: false })],
  buildStart: [
    (it) => () => void it.found.clear(),
    (it) =>
      function () {
        it.late = this.emitFile(asset({ name: `${it.name}-late.txt` }));
      },
    (it) =>
      function () {
        this.emitFile(asset({ fileName: 'start.txt', source: it.name }));
      },
  ],
  resolveId: [
    () => () => null,
    () =>
      function (source, importer, options) {
        return this.resolve(source, importer, options);
      },
    (it) => (source) => (source === 'virtual:b' ? { id: `${VIRTUAL}${it.name}` } : undefined),
  ],
  load: [
    (it) => (id) => void it.found.add(`loaded ${nameOf(id)}`),
    (it) => (id) => (id.endsWith('d.js') ? `export default String("WORD of ${it.name}");` : null),
    (it) =>
      function (id) {
        if (!id.endsWith('b.js')) return null;
        const reference = this.emitFile(asset({ name: `${it.name}.txt`, source: 'the same' }));
        return `export default import.meta.ROLLUP_FILE_URL_${reference}.replace(/.*dist./, "");`;
      },
  ],
  transform: [
    (it) => (code) => code.replace('WORD', `${it.name} WORD`),
    (it) => (_code, id) => void it.found.add(`transformed ${nameOf(id)}`),
    (it) => (code) => ({ code: `${code}\nprint("${it.name}");`, map: null }),
    (it) =>
      function (code, id) {
        this.emitFile(
          asset({ fileName: `${it.name}/${nameOf(id)}.txt`, source: `${code.includes('edited')}` }),
        );
      },
    (it) =>
      function (_code, id) {
        this.cache.set(id, (this.cache.get(id) ?? 0) + 1);
        it.found.add(`counted ${nameOf(id)} ${this.cache.get(id)}`);
      },
  ],
  shouldTransformCachedModule: [
    () =>
      ({ id }) =>
        id.endsWith('a.js') || null,
  ],
  buildEnd: [() => () => {}],
  outputOptions: [() => (options) => options],
  renderStart: [
    (it) =>
      function () {
        const reference = this.emitFile(asset({ name: 'render.txt', source: it.name }));
        it.found.add(this.getFileName(reference));
      },
  ],
  banner: [(it) => () => `print("banner of ${it.name}");`],
  intro: [(it) => () => `print("intro of ${it.name}");`],
  outro: [(it) => () => `print("outro of ${it.name}");`],
  footer: [(it) => () => `print("footer of ${it.name}");`],
  renderChunk: [
    (it) => (code) => code.replaceAll('WORD', `WORD ${it.name}`),
    (it) => (code, chunk) => ({
      code: `${code}\nprint("${it.name} ${chunk.fileName} ${chunk.isEntry}");`,
      map: null,
    }),
  ],
  renderError: [() => () => {}],
  generateBundle: [
    (it) => (_options, bundle) =>
      void (bundle['main.js'].code += `\nprint("${it.name} was last");`),
    () => (_options, bundle) => void delete bundle['start.txt'],
    (it) => (_options, bundle) =>
      void (bundle['start.txt'] && (bundle['start.txt'].fileName = `${it.name}.moved`)),
    (it) =>
      function (_options, bundle) {
        this.emitFile(asset({ name: 'own.txt', source: `of ${it.name}` }));
        const described = Object.values(bundle).map(
          ({ type, fileName, names }) => `${type} ${fileName}" ${names}`,
        );
        this.emitFile(
          asset({
            fileName: `${it.name}.list`,
            source: described.map(withoutHashes).sort().join('\n'),
          }),
        );
      },
  ],
  writeBundle: [() => () => {}],
  closeBundle: [() => () => {}],
};

/** What the log of calls has of each hook's arguments. */
const SHOWN = {
  resolveId: (source, importer, { isEntry }) => [source, importer, isEntry],
  load: (id) => [id],
  transform: (code, id) => [id, code.replace(/(?<=export default ).*(?=\.replace)/, 'URL')],
  shouldTransformCachedModule: ({ id }) => [id],
  buildEnd: (error) => [error?.plugin, error?.hook],
  renderError: (error) => [error.plugin, error.hook],
  closeBundle: (error) => [error?.plugin],
  writeBundle: (_options, bundle) =>
    Object.values(bundle)
      .map((it) => it.fileName.replace(/-.{8}\./, '.'))
      .sort(),
};

const FILTERS = {
  resolveId: [{ id: /^virtual:/ }, { id: { exclude: /^@/ } }],
  load: [{ id: /[bd]\.js$/ }, { id: '**/sub/*' }, { id: { exclude: /virtual/ } }],
  transform: [
    { code: 'WORD' },
    { id: /a\.js|virtual/ },
    { id: { exclude: /tag/ }, code: /^import /m },
  ],
};
const MAY_THROW = [
  'buildStart',
  'resolveId',
  'load',
  'transform',
  'buildEnd',
  'renderStart',
  'renderChunk',
  'generateBundle',
];

const sometimes = (arbitrary, freq = 2) =>
  fc.oneof({ arbitrary: fc.constant(undefined), weight: freq - 1 }, { arbitrary, weight: 1 });
const hookOf = (name) =>
  fc.record({
    behaviour: fc.nat(BEHAVIOURS[name].length - 1),
    order: fc.constantFrom(undefined, undefined, 'pre', 'post'),
    filter: sometimes(fc.constantFrom(...(FILTERS[name] ?? [undefined]))),
    isAsync: ['outputOptions'].includes(name) ? fc.constant(false) : fc.boolean(),
  });
const often = ['load', 'transform', 'generateBundle', 'buildStart'];
const plugin = fc.record(
  Object.fromEntries(
    Object.keys(BEHAVIOURS).map((name) => [
      name,
      often.includes(name)
        ? fc.option(hookOf(name), { nil: undefined, freq: 4 })
        : sometimes(hookOf(name), 3),
    ]),
  ),
);
/** For each module, how it imports each later one. */
const graph = fc.tuple(
  ...MODULES.map((_, at) =>
    fc.tuple(
      ...MODULES.slice(at + 1).map(() =>
        fc.constantFrom(undefined, 'relative', ...Object.keys(REQUESTS)),
      ),
    ),
  ),
);
const CASE = fc.record({
  plugins: fc.array(plugin, { minLength: 1, maxLength: 3 }),
  graphs: fc.tuple(graph, graph),
  edited: fc.constantFrom(...MODULES),
  thrower: sometimes(fc.constantFrom(...MAY_THROW), 5),
});

function filesOf(imports) {
  const codeOf = (file, at) => {
    const requests = imports[at].flatMap((way, index) =>
      way ? REQUESTS[way](file, MODULES[at + 1 + index]) : [],
    );
    return [
      ...requests.map((it, index) => `import m${index} from ${JSON.stringify(it)};`),
      at % 2 === 1 ? 'import { EOL } from "node:os";' : 'const EOL = "";',
      `print("${file}");`,
      `export default ["WORD", EOL.length, ${requests.map((_, index) => `m${index}`)}].join();`,
    ].join('\n');
  };
  return Object.fromEntries(MODULES.map((file, at) => [file, codeOf(file, at)]));
}

/** Gives `files`, two `edits`, and `plugins(folder, calls)`, whose hooks list their calls. */
export function rollupCase(seed) {
  const [{ plugins, graphs, edited, thrower }] = fc.sample(CASE, {
    seed,
    numRuns: 1,
    unbiased: true,
  });
  const [files, other] = graphs.map(filesOf);
  const edits = [
    { [edited]: `${files[edited]} // edited`, 'index.js': `${files['index.js']} // edited` },
    { 'index.js': other['index.js'], 'a.js': other['a.js'] },
  ];

  const make = (folder, calls) => {
    const logged = (name, hook, handler) =>
      function (...args) {
        const shown = JSON.stringify(SHOWN[hook]?.(...args) ?? []);
        calls.push([hook, name, shown.replaceAll(JSON.stringify(folder + sep).slice(1, -1), '')]);
        return handler.apply(this, args);
      };
    const generated = plugins.map((hooks, index) => {
      const it = { name: `p${index}`, found: new Set() };
      const entries = Object.entries(hooks).flatMap(
        ([hook, { behaviour, isAsync, ...form } = {}]) => {
          if (behaviour === undefined) return [];
          const handler = logged(it.name, hook, BEHAVIOURS[hook][behaviour](it));
          async function later(...args) {
            const result = await handler.apply(this, args);
            await new Promise(setImmediate);
            return result;
          }
          return [[hook, { ...form, handler: isAsync ? later : handler }]];
        },
      );
      const reporting = {
        name: `${it.name}-report`,
        buildEnd(error) {
          if (it.late && !error) this.setAssetSource(it.late, `late ${it.name}`);
        },
        generateBundle() {
          this.emitFile(
            asset({ fileName: `${it.name}.found`, source: [...it.found].sort().join('"\n') }),
          );
        },
      };
      return [{ name: it.name, ...Object.fromEntries(entries) }, reporting];
    });
    const throwing = thrower && {
      name: 'thrower',
      [thrower]: {
        order: 'pre',
        handler: logged('thrower', thrower, () => Promise.reject(new Error('No good.'))),
      },
    };
    return [
      throwing,
      ...generated.flat(),
      { name: 'serving', ...SERVING(folder, { builds: 0 }) },
    ].filter(Boolean);
  };
  return { files, edits, plugins: make, thrower };
}
