// Several compilers that share an instance, in a single run or in watch mode.
import { createRequire } from 'node:module';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { runInNewContext } from 'node:vm';
import { Ploadin } from 'ploadin';
import { backdate } from './backdate.js';
import { diskCache } from './compiler.js';

const require = createRequire(import.meta.url);

const oneLine = (all) => all.map((it) => it.message.replace(/\s*\n\s*│?\s*/g, ' ')).join(' ');

/** Readers that `work` starts give up after this time on a compiler that has not started. */
export async function withWaitLimit(seconds, work) {
  process.env.PLOADIN_WAIT_SECONDS = `${seconds}`;
  try {
    return await work();
  } finally {
    delete process.env.PLOADIN_WAIT_SECONDS;
  }
}

/**
 * Records each `@word`. `virtual:<name>` exports the words of that compiler, and imports the files
 * that they name. `virtual:all` exports the words of all compilers.
 */
export class Linker extends Ploadin {
  runs = [];
  builds = {};

  setup(build) {
    const { name } = build.env;
    build.rule({ test: /\.js$/, include: build.compiler.context });
    build.onStart(() => void (this.builds[name] = (this.builds[name] ?? 0) + 1));
    build.virtual(/^virtual:/, async ({ id, recordsOf, allRecords }) => {
      if (id === 'virtual:all') {
        const all = (await allRecords()).map(({ compiler, data }) => `${compiler} ${data}`);
        return `module.exports = ${JSON.stringify(all)};`;
      }
      const words = [
        ...new Set((await recordsOf(id.slice('virtual:'.length))).map((it) => it.data)),
      ];
      const imports = words.filter((it) => /\d/.test(it)).map((it) => `require("./${it}.js");`);
      return `${imports.join('')} module.exports = ${JSON.stringify(words)};`;
    });
    this.more?.(build);
  }

  loader(context, content) {
    this.runs.push(context.resource);
    for (const [, word] of content.matchAll(/@(\w+)/g)) this.record(context, word);
  }
}

/** A project in which the compiler of each name has the entry of that name. */
export class Compilers {
  #open = [];
  #stats = {};
  #lastEvent = 0;
  #building = new Set();
  #watchers = new Map();

  constructor(bundler, folder, files) {
    Object.assign(this, { bundler, folder });
    for (const path of this.#write(files)) backdate(path);
  }

  /** `more` has what each configuration adds. `isCached` gives each a persistent cache. */
  configs(plugin, names, { isCached, ...more } = {}) {
    return names.map((name) => ({
      name,
      context: this.folder,
      mode: 'development',
      devtool: false,
      infrastructureLogging: { level: 'warn' },
      target: 'node',
      entry: `./${name}.js`,
      output: { path: join(this.folder, 'dist', name), library: { type: 'commonjs2' } },
      ...(isCached && diskCache(this.bundler, join(this.folder, '.cache', name))),
      ...more[name],
      plugins: [(it) => this.#follow(it, name), plugin, ...(more[name]?.plugins ?? [])],
    }));
  }

  create(config) {
    const compiler = require(this.bundler.package)(config);
    this.#open.push(compiler);
    return compiler;
  }

  /** Runs once and closes. Gives the error that has ended the run, if one has. */
  async run(config) {
    const error = await this.runOnce(this.create(config));
    await this.close();
    return error;
  }

  runOnce(compiler) {
    return new Promise((resolve) => compiler.run(resolve));
  }

  watch(config) {
    return this.startWatcher(this.create(config));
  }

  async startWatcher(compiler) {
    this.#lastEvent = Date.now();
    compiler.watch({ aggregateTimeout: 0 }, () => {});
    await this.#untilQuiet();
  }

  /** Changes files, tells the compilers that watch them, and waits until all are quiet. */
  async edit(files) {
    const paths = this.#write(files);
    this.#lastEvent = Date.now();
    for (const report of [...this.#watchers.values()]) report(paths);
    await this.#untilQuiet();
  }

  async close() {
    this.#watchers.clear();
    for (const compiler of this.#open.splice(0)) await new Promise((done) => compiler.close(done));
  }

  errorsOf(name) {
    return oneLine(this.#stats[name].errors);
  }

  warningsOf(name) {
    return oneLine(this.#stats[name].warnings);
  }

  /** What a compiler's bundle exports, and what it has logged. Throws if the build has errors. */
  outputOf(name) {
    if (this.errorsOf(name)) throw new Error(this.errorsOf(name));
    const [module, logs] = [{}, []];
    runInNewContext(this.read(`${name}/main.js`), { module, log: (it) => logs.push(it) });
    return { value: JSON.parse(JSON.stringify(module.exports)), logs: logs.sort() };
  }

  read = (file) => readFileSync(join(this.folder, 'dist', file), 'utf8');

  /** Stands in for the system's watcher, so that an edit is one event. */
  #follow(compiler, name) {
    const note = (isBuilding) => () => {
      this.#building[isBuilding ? 'add' : 'delete'](name);
      this.#lastEvent = Date.now();
    };
    const { hooks } = compiler;
    for (const hook of [hooks.invalid, hooks.watchRun])
      hook.tap({ name: 'test', stage: -Infinity }, note(true));
    hooks.failed.tap('test', (error) => {
      this.#stats[name] = { errors: [error], warnings: [] };
      note(false)();
    });
    hooks.done.tap({ name: 'test', stage: 1e7 }, (stats) => {
      this.#stats[name] = stats.toJson({ all: false, errors: true, warnings: true });
      note(false)();
    });
    compiler.watchFileSystem = {
      watch: (files, _folders, missing, _start, _options, onChange, onInvalid) => {
        const watched = new Set([...files, ...missing]);
        const [none, times] = [() => new Set(), new Map()];
        this.#watchers.set(name, (paths) => {
          // webpack's own watcher also forgets what it has read of the files that it no longer watches.
          compiler.inputFileSystem.purge();
          const changed = new Set(paths.filter((it) => watched.has(it)));
          if (changed.size === 0) return;
          onInvalid([...changed][0], Date.now());
          onChange(null, times, times, changed, none());
        });
        const getInfo = () => ({
          changes: none(),
          removals: none(),
          fileTimeInfoEntries: times,
          contextTimeInfoEntries: times,
        });
        return { close() {}, pause() {}, getInfo };
      },
    };
  }

  async #untilQuiet() {
    while (this.#building.size > 0 || Date.now() - this.#lastEvent < 100) await setTimeout(10);
  }

  #write(files) {
    return Object.entries(files).map(([name, text]) => {
      const path = join(this.folder, name);
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text);
      return path;
    });
  }
}
