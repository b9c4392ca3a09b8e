// Compares a build with a clean one that takes no shortcuts.
import { createRequire } from 'node:module';
import { setImmediate } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { runInNewContext } from 'node:vm';
import { runCompiler, withoutShortcuts } from '../support/compiler.js';
import { historyConfig } from './config.js';

const require = createRequire(import.meta.url);

export async function cleanBuild(bundler, context, setting, state) {
  const config = historyConfig(
    setting,
    { ...state, isClean: true },
    { folder: context, exports: require(bundler.package) },
  );
  const output = { ...config.output, path: '/' };
  const { errors, files } = await withoutShortcuts(() =>
    runCompiler(bundler, { ...config, context, cache: false, output }),
  );
  const assets = Object.entries(files()).map(([path, text]) => [path.slice(1), text]);
  return { assets: Object.fromEntries(assets), errors: errors.map(({ message }) => message) };
}

/** How two builds differ, as text; empty if they do not. */
export async function differences(actual, clean, entries) {
  if (actual.death) return actual.death;
  const [got, wanted] = [await observe(actual, entries), await observe(clean, entries)];
  const lines = Object.keys(wanted)
    .filter((key) => !isDeepStrictEqual(got[key], wanted[key]))
    .map((key) => `${key}: ${JSON.stringify(got[key])}\n  clean: ${JSON.stringify(wanted[key])}`);
  return (lines.length > 0 ? [...lines, ...actual.errors] : []).join('\n');
}

/** All that must not depend on history. The ids of modules and chunks may. */
async function observe({ assets, errors }, entries) {
  const named = (pattern) => Object.keys(assets).filter((name) => pattern.test(name));
  return {
    fails: errors.length > 0,
    ...Object.fromEntries(named(/\.json$/).map((name) => [name, JSON.parse(assets[name])])),
    sheets: named(/\.css$/)
      .map((name) => assets[name].match(/(?<=content: ").*(?=")/g)?.join('; '))
      .sort(),
    logs: errors.length > 0 ? [] : await Promise.all(entries.map((it) => logOf(assets, it))),
  };
}

/** Runs an entry with its lazy chunks. */
async function logOf(assets, entry) {
  const logged = [];
  const log = (text) => void logged.push(text);
  const later = (read) => void Promise.resolve().then(read).catch(String).then(log);
  const load = (name) => {
    const exports = {};
    if (name === 'os') return exports;
    runInNewContext(assets[name.replace('./', '')], { exports, require: load, log, later });
    return exports;
  };
  // A lazy chunk that throws would otherwise end this process.
  const onRejection = (error) => log(String(error));
  process.prependListener('unhandledRejection', onRejection);
  later(() => void load(entry));
  await setImmediate();
  process.off('unhandledRejection', onRejection);
  return logged.sort();
}
