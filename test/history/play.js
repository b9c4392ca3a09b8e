// Plays a history, and compares each build with a clean one that takes no shortcuts.
import { deepStrictEqual } from 'node:assert';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { runInNewContext } from 'node:vm';
import { runCompiler, withoutShortcuts } from '../support/compiler.js';
import { historyConfig } from './config.js';
import { Sources } from './histories.js';

const require = createRequire(import.meta.url);

/** Rejects at the first build that differs. `onStep` hears of each step that was compared. */
export async function play(bundler, { contents, steps, ...setting }, onStep = () => {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'ploadin-history-')));
  const sources = new Sources(contents);
  let subject = startSubject({ bundler, folder, setting });
  let files = {};

  const compare = async (what) => {
    const changes = changesBetween(files, (files = sources.files()));
    const actual = await subject.build({ key: sources.key, changes }, what);
    const clean = await cleanBuild(bundler, folder, setting, sources);
    if (!sources.isBroken) deepStrictEqual(clean.errors, [], `A clean build fails at ${what}.`);
    try {
      deepStrictEqual(await observe(actual, setting), await observe(clean, setting));
    } catch ({ message }) {
      throw new Error(`After ${what}: ${message}\n${actual.errors.join('\n')}`);
    }
  };

  try {
    await compare('the first build');
    for (const [index, step] of steps.entries()) {
      if (step.kind === 'restart') {
        await subject.stop();
        subject = startSubject({ bundler, folder, setting });
        if (step.meanwhile) sources.take(step.meanwhile);
      } else sources.take(step);
      await compare(`step ${index + 1}, ${step.kind}`);
      onStep();
    }
  } finally {
    await subject.stop();
    rmSync(folder, { recursive: true, force: true });
  }
}

function changesBetween(before, after) {
  const names = Object.keys({ ...before, ...after }).filter((name) => before[name] !== after[name]);
  return Object.fromEntries(names.map((name) => [name, after[name] ?? null]));
}

function startSubject(job) {
  const child = fork(new URL('subject.js', import.meta.url), [JSON.stringify(job)], {
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    execArgv: [],
  });
  let printed = '';
  child.stderr.on('data', (text) => (printed += text));
  const exit = once(child, 'exit');
  return {
    async build(message, what) {
      child.send(message);
      const died = exit.then(([code, signal]) => {
        throw new Error(`After ${what}: the process ended with ${code ?? signal}.\n${printed}`);
      });
      return (await Promise.race([once(child, 'message'), died]))[0];
    },
    stop: () => (child.connected && child.disconnect(), exit),
  };
}

async function cleanBuild(bundler, context, setting, sources) {
  const config = historyConfig(setting, sources, require(bundler.package));
  const { errors, files } = await withoutShortcuts(() =>
    runCompiler(bundler, {
      ...config,
      context,
      cache: false,
      output: { ...config.output, path: '/' },
    }),
  );
  const assets = Object.entries(files()).map(([path, text]) => [path.slice(1), text]);
  return { assets: Object.fromEntries(assets), errors: errors.map(({ message }) => message) };
}

/** All that must not depend on history. The ids of modules and chunks may. */
async function observe({ assets, errors }, { entries }) {
  const sheets = Object.keys(assets).filter((name) => name.endsWith('.css'));
  return {
    fails: errors.length > 0,
    words: JSON.parse(assets['words.json']),
    keyed: JSON.parse(assets['keyed.json']),
    sheets: sheets.map((name) => assets[name].match(/(?<=content: ").*(?=")/g)?.join('; ')).sort(),
    logs: errors.length > 0 ? [] : await Promise.all(entries.map((it) => logOf(assets, it))),
  };
}

/** Runs an entry with its lazy chunks. */
async function logOf(assets, entry) {
  const logged = [];
  const log = (text) => void logged.push(text);
  const later = (read) => void Promise.resolve().then(() => log(read()));
  const load = (name) => {
    const exports = {};
    runInNewContext(assets[name.replace('./', '')], { exports, require: load, log, later });
    return exports;
  };
  load(entry);
  await setImmediate();
  return logged.sort();
}
