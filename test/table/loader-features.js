// The features of Ploadin and of the loader context. `features.js` says what a line holds.
import { readdirSync, readFileSync, existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { expect } from 'vitest';

const exporting = (value) => `export default ${JSON.stringify(value)};`;
const NEEDS_PLUGIN = { members: [], needsPlugin: true };

export const LOADER_FEATURES = {
  record: {
    ...NEEDS_PLUGIN,
    members: [
      'Ploadin.setup',
      'Ploadin.apply',
      'Ploadin.record',
      'build.onAssets',
      'assets.records',
    ],
    loader(context) {
      this.record(context, { word: 'found' });
    },
    setup: ({ onAssets }) =>
      onAssets(({ records, emit }) => emit('records.json', JSON.stringify(records))),
    check({ json, pathOf, copies }) {
      const record = { resource: pathOf('record.js'), data: { word: 'found' } };
      expect(json('records.json')).toMatchObject(Array(copies).fill(record));
    },
  },
  loader: {
    members: ['Ploadin.loader'],
    inputs: { 'loader.js': 'export default "older"' },
    code: 'export default "old"',
    loader: (_context, text) => text.replace('old', 'new'),
    value: 'new',
  },
  emitAsset: {
    members: ['context.emitAsset'],
    loader: ({ emitAsset }) =>
      `export { default } from ${JSON.stringify(emitAsset('[name].[contenthash:8].txt', 'an asset'))}`,
    check({ value, read }) {
      expect(value).toMatch(/emitAsset\.\w{8}\.txt$/);
      expect(read(basename(value))).toBe('an asset');
    },
  },
  pitch: {
    members: ['Ploadin.pitch', 'context.data'],
    pitch: (_context, _remaining, _preceding, data) => void (data.word = 'pitched'),
    loader: ({ data }) => exporting(data.word),
    value: 'pitched',
  },
  cacheKey: {
    members: ['Ploadin.cacheKey'],
    cacheKey() {
      return `start ${this.start}`;
    },
    loader() {
      return exporting(this.start);
    },
    value: ({ start }) => start,
  },
  raw: {
    members: ['Ploadin.raw'],
    inputs: { 'raw.js': Buffer.from([0xfe]) },
    statics: { raw: true },
    code: Buffer.from([0xff, 0xfe, 0]),
    loader: (_context, bytes) => exporting([...bytes]),
    value: [0xff, 0xfe, 0],
  },
  asLoader: {
    members: ['Ploadin.asLoader', 'Ploadin._classId', 'Ploadin._instanceId'],
    use: (instance) => instance.asLoader,
    loader() {
      return exporting([this._classId === this.constructor._classId, this._instanceId]);
    },
    value: [true, 1],
  },
  asLoaderWith: {
    members: ['Ploadin.asLoaderWith', 'context.getOptions'],
    use: (instance) => instance.asLoaderWith({ twice: (it) => it * 2 }),
    loader: ({ getOptions }) => exporting(getOptions({ type: 'object' }).twice(21)),
    value: 42,
  },
  staticAsLoader: {
    ...NEEDS_PLUGIN,
    members: ['Ploadin.asLoader', 'Ploadin.classOptions'],
    classOptions: { shade: 'red' },
    use: (instance) => instance.constructor.asLoader,
    loader() {
      return exporting(this.classOptions);
    },
    value: { shade: 'red' },
  },
  resource: {
    members: [
      'resource',
      'resourcePath',
      'resourceQuery',
      'resourceFragment',
      'context',
      'rootContext',
    ].map((it) => `context.${it}`),
    code: 'export { default } from "./resource.more.js?q"',
    files: { 'resource.more.js': '' },
    loader: ({ resource, resourcePath, resourceQuery, resourceFragment, context, rootContext }) =>
      resourceQuery
        ? exporting([
            resource.endsWith(`${basename(resourcePath)}?q`),
            resourceQuery + resourceFragment,
            context === dirname(resourcePath),
            existsSync(resourcePath) && existsSync(join(rootContext, 'index.js')),
          ])
        : undefined,
    value: [true, '?q', true, true],
  },
  requests: {
    members: ['request', 'currentRequest', 'remainingRequest', 'previousRequest', 'utils'].map(
      (it) => `context.${it}`,
    ),
    loader: ({
      request,
      currentRequest,
      remainingRequest,
      previousRequest,
      utils,
      context,
      resourcePath,
    }) =>
      exporting([
        request.startsWith(previousRequest) && request.endsWith(currentRequest),
        currentRequest.endsWith(`!${remainingRequest}`),
        utils.absolutify(context, utils.contextify(context, resourcePath)) === resourcePath,
      ]),
    value: [true, true, true],
  },
  settings: {
    members: ['mode', 'sourceMap', 'target', 'hot'].map((it) => `context.${it}`),
    loader: ({ mode, sourceMap, target, hot }) => exporting([mode, !!sourceMap, target, !!hot]),
    value: ({ config, isHot = false }) => [config.mode, !!config.devtool, config.target, isHot],
  },
  moduleType: {
    members: ['context.moduleType'],
    loader: ({ moduleType }) => exporting(moduleType.split('/')[0]),
    value: 'javascript',
  },
  layer: {
    members: ['context.layer'],
    loader: ({ layer, _module }) => exporting(layer === (_module.layer || undefined)),
    value: true,
  },
  async: {
    members: ['context.async'],
    loader: (context) => void setImmediate(context.async(), null, exporting('later')),
    value: 'later',
  },
  callback: {
    members: ['context.callback'],
    loader: ({ callback }) => callback(null, exporting('called')),
    value: 'called',
  },
  cacheable: {
    members: ['context.cacheable'],
    loader({ cacheable }) {
      cacheable(false);
      return exporting(this.start);
    },
    value: ({ start }) => start,
  },
  rebuildAtNextStart: {
    members: ['context.rebuildAtNextStart'],
    cacheKey: () => '',
    loader({ rebuildAtNextStart }) {
      rebuildAtNextStart();
      return exporting(this.start);
    },
    value: ({ start }) => start,
  },
  sideEffects: {
    members: ['context.sideEffects'],
    code: 'import "./sideEffects.unused.js"; export default String(globalThis.hasRun)',
    files: { 'sideEffects.unused.js': 'globalThis.hasRun = true; export {};' },
    loader: ({ sideEffects, resourcePath }) => sideEffects(!resourcePath.includes('unused')),
    value: 'undefined',
  },
  fileDependency: {
    members: ['context.addDependency', 'context.getDependencies'],
    files: { 'word.txt': 'word 1' },
    later: { 'word.txt': 'word 2' },
    loader({ context, addDependency, getDependencies }) {
      const file = join(context, 'word.txt');
      addDependency(file);
      return exporting(getDependencies().includes(file) && readFileSync(file, 'utf8'));
    },
    value: ({ start }) => `word ${start}`,
  },
  folderDependency: {
    members: ['context.addContextDependency', 'context.getContextDependencies'],
    files: { 'pages/1.md': '' },
    later: { 'pages/2.md': '' },
    loader({ context, addContextDependency, getContextDependencies }) {
      const folder = join(context, 'pages');
      addContextDependency(folder);
      return exporting(getContextDependencies().includes(folder) && readdirSync(folder).length);
    },
    value: ({ start }) => start,
  },
  missingDependency: {
    members: ['context.addMissingDependency', 'context.getMissingDependencies'],
    later: { 'optional.txt': '' },
    loader({ context, addMissingDependency, getMissingDependencies }) {
      const file = join(context, 'optional.txt');
      addMissingDependency(file);
      if (existsSync(file)) return exporting('there');
      return exporting(getMissingDependencies().includes(file) && 'missing');
    },
    value: ({ start }) => (start === 1 ? 'missing' : 'there'),
  },
  buildDependency: {
    members: ['context.addBuildDependency'],
    inputs: { 'settings.json': '"reset"' },
    dropsCache: 'at a start only',
    files: { 'settings.json': '"set"' },
    loader({ context, addBuildDependency }) {
      addBuildDependency(join(context, 'settings.json'));
      return `export default ${readFileSync(join(context, 'settings.json'))}`;
    },
    value: 'set',
  },
  emitFile: {
    members: ['context.emitFile'],
    loader: ({ emitFile }) => void emitFile('files/emitted.txt', 'from a loader'),
    check: ({ read }) => expect(read('files/emitted.txt')).toBe('from a loader'),
  },
  sideScript: {
    members: ['context.emitModule'],
    inputs: { 'seen.js': 'export default ["edited"]' },
    files: { 'seen.js': 'export default []' },
    loader({ emitModule }) {
      const request = emitModule('.mjs', 'import seen from "./seen.js"; seen.push("side");');
      return `import ${JSON.stringify(request)}; export { default } from "./seen.js"`;
    },
    value: ['side'],
  },
  sideStylesheet: {
    members: ['context.emitModule'],
    inputs: { 'base.css': '.base{top:1px}' },
    files: { 'base.css': '.base{top:0}' },
    loader({ emitModule }) {
      const request = JSON.stringify(emitModule('.css', '@import "./base.css"; .side{left:0}'));
      return `export default String(require(${request}).default)`;
    },
    check({ value, names, read }) {
      const sheets = names.filter((it) => it.endsWith('.css')).map(read);
      expect(value + sheets).toMatch(/\.base\{top:0\}[^]*\.side\{left:0\}/);
    },
  },
  emitWarning: {
    members: ['context.emitWarning'],
    loader: ({ emitWarning }) => void emitWarning(new Error('a warning of a loader')),
    warning: 'a warning of a loader',
  },
  emitError: {
    members: ['context.emitError'],
    loader: ({ emitError }) => void emitError(new Error('an error of a loader')),
    error: /an error of a loader/,
  },
  getLogger: {
    members: ['context.getLogger'],
    loader({ getLogger, cacheable }) {
      cacheable(false);
      getLogger('table').warn('logged by a loader');
    },
    check: ({ logged }) => expect(logged).toContain('logged by a loader'),
  },
  resolveInLoader: {
    members: ['context.resolve', 'context.getResolve'],
    inputs: { near: '' },
    files: { 'near.txt': '' },
    async loader({ context, resolve, getResolve }) {
      const first = await new Promise((done) =>
        resolve(context, './seen', (error, it) => done(it ?? `${error}`)),
      );
      const second = await getResolve({ extensions: ['.txt'] })(context, './near');
      return exporting([first, second].map((it) => basename(it)));
    },
    value: ['seen.js', 'near.txt'],
  },
  folderAsFileDependency: {
    members: ['context.addDependency'],
    files: { 'posts/1.md': '' },
    later: { 'posts/2.md': '' },
    loader({ context, addDependency }) {
      addDependency(join(context, 'posts'));
      return exporting(readdirSync(join(context, 'posts')).length);
    },
    value: ({ start }) => start,
  },
  importModule: {
    members: ['context.importModule'],
    files: { 'imported.js': 'export const word = "imported 1"' },
    later: { 'imported.js': 'export const word = "imported 2"' },
    loader: async ({ importModule }) => exporting((await importModule('./imported.js')).word),
    value: ({ start }) => `imported ${start}`,
  },
};
