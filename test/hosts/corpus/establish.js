// node test/hosts/corpus/establish.js [pattern]
// Writes verdicts.json: the checks that each package fails. It uses nothing of the kit, only the
// bundlers' own commands, a process for each build, their real watchers, and files on the disk.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { format } from 'prettier';
import { backdate } from '../../support/backdate.js';
import { userEnv } from '../../support/processes.js';
import { CASES, PACKAGES, VERDICTS } from './project.js';

const QUIET_MS = 1500;
const LONGEST_MS = 60_000;
const CHUNK_ORDER = Symbol();

const CONFIG = `
const { BUNDLER, CACHE } = process.env;
module.exports = async () => {
  const exports = BUNDLER === 'webpack' ? require('webpack') : require('@rspack/core').rspack;
  const config = await require('../factory.cjs')(BUNDLER, { folder: __dirname, exports });
  const persistent = BUNDLER === 'webpack'
    ? { type: 'filesystem', cacheDirectory: CACHE }
    : { type: 'persistent', storage: { type: 'filesystem', directory: CACHE } };
  const tell = ({ hooks }) => hooks.done.tap({ name: 'tell', stage: 1e9 }, ({ compilation }) =>
    console.log('\\nBUILT', JSON.stringify({
      assets: compilation.getAssets().map(({ name }) => name),
      chunks: [...compilation.chunks].map(({ id }) => id).join(),
      errors: compilation.errors.length,
      warnings: compilation.warnings.length,
    })));
  const cache = CACHE ? persistent : process.argv.includes('--watch');
  return { mode: 'development', devtool: false, ...config, cache, plugins: [...(config.plugins ?? []), tell] };
};`;

class Site {
  constructor({ files, module }, bundler) {
    this.home = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'ploadin-corpus-')));
    this.folder = join(this.home, 'project');
    Object.assign(this, { files, bundler });
    fs.symlinkSync(PACKAGES, join(this.home, 'node_modules'));
    fs.writeFileSync(join(this.home, 'factory.cjs'), module);
  }

  /** A new checkout, with some edits made. */
  reset(edits = []) {
    fs.rmSync(this.folder, { recursive: true, force: true });
    fs.mkdirSync(join(this.folder, 'node_modules'), { recursive: true });
    this.write(
      Object.assign({ '.config.cjs': CONFIG, 'package.json': '{}' }, this.files, ...edits),
    );
    for (const name of ['.', ...fs.readdirSync(this.folder, { recursive: true })])
      backdate(join(this.folder, name));
  }

  write(files) {
    for (const [name, text] of Object.entries(files)) {
      fs.mkdirSync(dirname(join(this.folder, name)), { recursive: true });
      fs.writeFileSync(join(this.folder, name), text);
    }
  }

  start(flags, cache = '') {
    fs.rmSync(join(this.folder, 'dist'), { recursive: true, force: true });
    const env = { ...userEnv, BUNDLER: this.bundler, CACHE: cache && join(this.home, cache) };
    const args = ['build', '--config', '.config.cjs', ...flags];
    const child = spawn(join(PACKAGES, '.bin', this.bundler), args, {
      cwd: this.folder,
      env: { ...env, NODE_ENV: 'test' },
      detached: true,
    });
    const command = { child, printed: '', printedAt: Date.now(), closed: once(child, 'close') };
    for (const stream of [child.stdout, child.stderr])
      stream.on('data', (text) =>
        Object.assign(command, { printed: command.printed + text, printedAt: Date.now() }),
      );
    return command;
  }

  /** The files in the output folder, without assets of earlier builds, and the messages' counts. */
  output({ printed }) {
    const builds = [...printed.matchAll(/^BUILT (.*)/gm)].map(([, json]) => JSON.parse(json));
    const { assets, chunks, errors, warnings } = builds.at(-1) ?? { errors: 1 };
    if (errors > 0) return { errors: printed };
    const isOld = (name) => !assets.includes(name) && builds.some((it) => it.assets.includes(name));
    const dist = join(this.folder, 'dist');
    const names = fs
      .readdirSync(dist, { recursive: true })
      .filter((name) => !isOld(name) && fs.statSync(join(dist, name)).isFile());
    return {
      [CHUNK_ORDER]: chunks,
      warnings,
      ...Object.fromEntries(
        names.map((name) => [name, fs.readFileSync(join(dist, name), 'latin1')]),
      ),
    };
  }

  async run(cache) {
    const command = this.start([], cache);
    await command.closed;
    return this.output(command);
  }

  /** The output after the first build, and after each edit. */
  async watch(edits) {
    const command = this.start(['--watch']);
    const outputs = [];
    for (const edit of [{}, ...edits]) {
      const [from, startedAt] = [command.printed.length, Date.now()];
      this.write(edit);
      const patience = outputs.length === 0 ? LONGEST_MS : LONGEST_MS / 6;
      while (!command.printed.includes('BUILT', from) && Date.now() - startedAt < patience)
        await setTimeout(50);
      while (Date.now() - command.printedAt < QUIET_MS) await setTimeout(50);
      outputs.push(this.output(command));
    }
    if (command.child.exitCode === null) process.kill(-command.child.pid, 'SIGKILL');
    await command.closed;
    return outputs;
  }
}

/** Where the bundler itself has listed its chunks in another order, a JSON file may do so too. */
function differing(a, b) {
  const isReordered = (name) =>
    a[CHUNK_ORDER] !== b[CHUNK_ORDER] &&
    name.endsWith('.json') &&
    String([...(a[name] ?? '')].sort()) === String([...(b[name] ?? '')].sort());
  return Object.keys({ ...a, ...b }).filter((name) => a[name] !== b[name] && !isReordered(name));
}

/** The first clean build, and what differs in each check. */
async function examine(site, edits) {
  site.reset();
  const clean = await site.run();
  if (clean.errors) return [clean, { build: [clean.errors] }];
  await setTimeout(1000);
  site.reset();
  const repeatable = differing(clean, await site.run('cache'));
  const warm = differing(clean, await site.run('cache'));
  site.write(Object.assign({}, ...edits));
  const warmAfterEdits = await site.run('cache');
  site.reset(edits);
  const afterEdits = differing(await site.run(), warmAfterEdits);

  site.reset();
  const [, ...watched] = await site.watch(edits);
  const watch = [];
  for (const [index, output] of watched.entries()) {
    site.reset(edits.slice(0, index + 1));
    watch.push(...differing((await site.watch([]))[0], output));
  }
  // What is not repeatable differs everywhere, and a warm cache after edits shows a watcher's fault too.
  const beyond = (names, known) => [...new Set(names)].filter((name) => !known.includes(name));
  const onWarmCache = [...warm, ...(watch.length > 0 ? [] : afterEdits)];
  return [
    clean,
    { repeatable, 'warm-cache': beyond(onWarmCache, repeatable), watch: beyond(watch, repeatable) },
  ];
}

for (const subject of CASES.filter(({ name }) => name.match(process.argv[2] ?? ''))) {
  const [verdict, cleanBuilds] = [{}, []];
  for (const bundler of subject.bundlers) {
    const site = new Site(subject, bundler);
    const [clean, found] = await examine(site, subject.edits);
    fs.rmSync(site.home, { recursive: true, force: true });
    if (!clean.errors && cleanBuilds.push(clean) === 2)
      found['bundlers-agree'] = differing(...cleanBuilds).filter((it) =>
        subject.agreeing?.includes(it),
      );
    const failed = Object.entries(found).filter(([, names]) => names.length > 0);
    console.log(subject.name, bundler, Object.fromEntries(failed));
    verdict[bundler] = subject.isBundlerAlone ? [] : failed.map(([check]) => check).sort();
  }
  const verdicts = { ...JSON.parse(fs.readFileSync(VERDICTS, 'utf8')), [subject.name]: verdict };
  fs.writeFileSync(VERDICTS, await format(JSON.stringify(verdicts, null, 2), { parser: 'json' }));
}
