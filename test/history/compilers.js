// Histories of two to four compilers that read each other's records, with random delays.
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { Compilers, Linker, withWaitLimit } from '../support/compilers.js';
import { untilQuiet } from '../support/quiet.js';
import { expectedOf } from './compilers-model.js';

const NAMES = ['a', 'b', 'c', 'd'];
const MODULES = ['m1', 'm2', 'm3', 'm4', 'm5'];
const FILES = [...NAMES, ...MODULES];
const HOOKS = ['watchRun', 'beforeRun', 'beforeCompile', 'finishMake', 'done'];

const oneIn = (count) => fc.nat(count - 1).map((it) => it === count - 1);
const delay = fc.constantFrom(0, 0, 0, 1, 5, 20, 50);
const each = (keys, arbitrary) => fc.record(Object.fromEntries(keys.map((it) => [it, arbitrary])));

/** A file records `words`. A word that names a module has each reader import that module. */
const contents = fc.record({
  words: fc.subarray([...MODULES, 'plain'], { maxLength: 2 }),
  imports: fc.subarray(MODULES, { maxLength: 1 }),
  isBroken: oneIn(20),
});
const changes = fc.dictionary(fc.constantFrom(...FILES), contents, {
  maxKeys: 2,
  noNullPrototype: true,
});

export const compilerHistories = fc.record({
  count: fc.integer({ min: 2, max: 4 }),
  isWatching: oneIn(3).map((it) => !it),
  /** How the compilers take turns. A host runs each by itself, after its delay `start`. */
  order: fc.constantFrom('at once', 'parallelism', 'dependencies', 'both', 'host'),
  parallelism: fc.integer({ min: 1, max: 3 }),
  cache: fc.constantFrom('disk', 'disk', 'memory', 'none', 'production'),
  drawn: each(
    NAMES,
    fc.record({
      reads: fc.subarray(NAMES),
      readsAll: oneIn(3),
      rank: fc.nat(3),
      dependencies: fc.subarray(NAMES, { maxLength: 2 }),
      throws: oneIn(6),
      delays: each([...HOOKS, 'start', 'loader'], delay),
    }),
  ),
  first: each(FILES, contents),
  steps: fc.array(fc.record({ changes, isRestart: oneIn(5) }), {
    minLength: 1,
    maxLength: 20,
    size: 'max',
  }),
});

function settingOf({ count, isWatching, order, parallelism, drawn }) {
  const names = NAMES.slice(0, count);
  // With both, a single run would depend on the order in which the bundler queues compilers.
  const isLimited = order === 'parallelism' || (order === 'both' && isWatching);
  const compilerOf = (name, { reads, dependencies, rank, throws, ...rest }) => ({
    ...rest,
    reads: reads.filter((it) => it !== name && names.includes(it)),
    dependencies: ['dependencies', 'both'].includes(order)
      ? dependencies.filter((it) => names.includes(it) && drawn[it].rank < rank)
      : [],
    // A throw ends a watcher, and all compilers of an array.
    throws: throws && order === 'host' && !isWatching,
  });
  const compilers = Object.fromEntries(names.map((it) => [it, compilerOf(it, drawn[it])]));
  return { compilers, isWatching, parallelism: isLimited ? parallelism : Infinity };
}

/** An entry is never broken, so that it always reads. */
function sound(sources) {
  const entries = NAMES.filter((it) => it in sources);
  const mended = entries.map((it) => [it, { ...sources[it], isBroken: false }]);
  return { ...sources, ...Object.fromEntries(mended) };
}

function filesOf({ compilers }, sources, lastLine = '') {
  const textOf = (name, { words, imports, isBroken }) => {
    const { reads = [], readsAll } = compilers[name] ?? {};
    const ids = [...reads, ...(readsAll ? ['all'] : [])].map((it) => `require("virtual:${it}")`);
    return (
      (NAMES.includes(name) ? `module.exports = [${ids}];` : `log("${name}");`) +
      imports.map((it) => `require("./${it}.js");`).join('') +
      `${isBroken ? '(' : ''} // ${words.map((it) => `@${it}`)}${lastLine}`
    );
  };
  return Object.fromEntries(
    Object.entries(sound(sources)).map(([name, it]) => [`${name}.js`, textOf(name, it)]),
  );
}

function configsOf(project, { compilers }, cache) {
  class SlowLinker extends Linker {
    cacheKey() {
      return '';
    }
    async loader(context, content) {
      await setTimeout(compilers[context.env.name].delays.loader);
      super.loader(context, content);
    }
  }
  const moreOf = ({ dependencies, delays, throws }) => ({
    dependencies,
    ...(cache === 'none' && { cache: false }),
    ...(cache === 'production' && { mode: 'production', optimization: { minimize: false } }),
    plugins: [
      ({ hooks }) => {
        for (const hook of HOOKS) hooks[hook].tapPromise('slow', () => setTimeout(delays[hook]));
        if (throws) hooks.make.tapPromise('throwing', () => Promise.reject(new Error('thrown')));
      },
    ],
  });
  const more = Object.fromEntries(Object.entries(compilers).map(([it, all]) => [it, moreOf(all)]));
  const names = Object.keys(compilers);
  return project.configs(new SlowLinker(), names, { ...more, isCached: cache === 'disk' });
}

async function start(project, history, setting) {
  const { isWatching, parallelism, compilers } = setting;
  const configs = configsOf(project, setting, history.cache);
  const go = (compiler) =>
    isWatching ? project.startWatcher(compiler) : project.runOnce(compiler);
  if (history.order !== 'host') await go(project.create(Object.assign(configs, { parallelism })));
  else {
    const made = configs.map((config) => [project.create(config), compilers[config.name]]);
    await Promise.all(made.map(([it, { delays }]) => setTimeout(delays.start).then(() => go(it))));
  }
}

function isAsExpected(project, name, { errors, isLacked, ...output }) {
  const found = project.errorsOf(name);
  if (errors) return errors.every((it) => new RegExp(it).test(found));
  if (found || !isDeepStrictEqual(project.outputOf(name), output)) return false;
  return /allRecords\(\) in .* lacks records/.test(project.warningsOf(name)) === isLacked;
}

/** Rejects at the first state that differs from the model once all compilers are quiet. */
export async function playCompilers(bundler, history, count) {
  const { first, steps, cache, order } = history;
  const setting = settingOf(history);
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'ploadin-compilers-')));
  const sources = { ...first };
  const project = new Compilers(bundler, folder, filesOf(setting, sources));
  const stop = async () => {
    await project.close();
    if (bundler.name === 'rspack' && cache === 'disk') await untilQuiet(join(folder, '.cache'));
  };
  try {
    for (const [index, step] of [{ changes: {}, isRestart: true }, ...steps].entries()) {
      const isRestart = step.isRestart || !setting.isWatching;
      if (isRestart && index > 0) await stop();
      Object.assign(sources, step.changes);
      const wanted = expectedOf(setting, sound(sources));
      // With no plugin too, rspack 1.7 misses at a start that a file is as it was before a watch edit.
      const lastLine = isRestart && bundler.package === 'rspack-1.7' ? `\n// ${index}` : '';
      await project.edit(filesOf(setting, step.changes, lastLine));
      const willGiveUp = JSON.stringify(wanted).includes('has not started');
      if (isRestart)
        await withWaitLimit(willGiveUp ? 0.3 : 60, () => start(project, history, setting));
      if (index > 0) count.steps++;

      const name = Object.keys(wanted).find((it) => !isAsExpected(project, it, wanted[it]));
      if (!name) continue;
      const got = project.errorsOf(name) || [project.outputOf(name), project.warningsOf(name)];
      const story = { order, cache, setting, first, steps: steps.slice(0, index) };
      throw new Error(JSON.stringify({ name, got, wanted: wanted[name], ...story }));
    }
  } finally {
    await stop();
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
