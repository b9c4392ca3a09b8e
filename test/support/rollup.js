// Real Rollup, as the oracle of ploadin/compat.
import { join, sep } from 'node:path';
import { fromRollup } from 'ploadin/compat';
import { rollup } from 'rollup';
import { expect } from 'vitest';
import { flat, run } from '../matrix.js';

/**
 * Builds a folder's `index.js`, and gives the result in the form of the test kit's. With the `cache`
 * of an earlier result, it builds as Rollup's watcher does.
 */
export async function buildWithRollup(folder, plugins, { output, ...input } = {}) {
  const [assets, errors, warnings] = [{}, [], []];
  const onLog = (level, log) =>
    level === 'warn' && log.code !== 'EMPTY_BUNDLE' && warnings.push(log.message);
  // So that nothing is written into the project.
  const writeFile = async (path, content) =>
    void (assets[path.slice(folder.length + '/dist/'.length).replaceAll(sep, '/')] =
      Buffer.from(content).toString());
  const fs = { ...(await import('node:fs/promises')), writeFile, mkdir: async () => {} };
  let bundle;
  try {
    bundle = await rollup({
      input: { main: join(folder, 'index.js') },
      plugins,
      onLog,
      fs,
      ...input,
    });
    await bundle.write({
      dir: join(folder, 'dist'),
      format: 'cjs',
      exports: 'named',
      dynamicImportInCjs: false,
      ...output,
    });
  } catch (error) {
    errors.push(error.message);
  }
  await bundle?.close().catch((error) => errors.push(error.message));
  return { assets, errors, warnings, cache: bundle?.cache };
}

/** Rollup and the bundlers have hashes of their own. */
export const withoutHashes = (text) =>
  text.replace(/(?<=assets\/[^"]*?-)[\w-]{8}(?=\.|"|$)/g, 'HASH');

/** What a user could tell two builds apart by: what the bundle prints, the other files, and the messages. */
export function behaviourOf(result, folder, file = 'main.js') {
  if (result.errors.length > 0) return { fails: true };
  const printed = [];
  const dist = join(folder, 'dist');
  const globals = {
    print: (it) => printed.push(it),
    URL,
    __dirname: dist,
    __filename: join(dist, file),
  };
  printed.push(run(result, { file, globals }).default);
  const files = Object.entries(result.assets).filter(([name]) => !/\.js(\.map)?$/.test(name));
  const facts = { printed, files, warnings: result.warnings.length };
  const plain = JSON.parse(withoutHashes(JSON.stringify(facts)));
  return { ...plain, files: plain.files.sort() };
}

/** A configuration in which a bundler does what `buildWithRollup` does. */
export const likeRollup =
  (plugins, config) =>
  ({ folder }) => ({
    entry: join(folder, 'index.js'),
    ...config,
    plugins: [...plugins(folder).map((it) => fromRollup(it)), ...(config?.plugins ?? [])],
  });

/**
 * Builds a project cold, warm, and in watch mode after each of `edits`, and compares each with a build of
 * Rollup. `plugins(folder)` makes new ones. Gives what the first build does.
 */
export async function expectAsOnRollup(
  open,
  files,
  plugins,
  { config, rollup: options, edits = [], file } = {},
) {
  const project = await open(files, likeRollup(plugins, config));
  const { folder } = project;
  let [watched, cache] = [];
  const compare = async (result, isStart) => {
    if (isStart) [watched, cache] = [plugins(folder)];
    const oracle = await buildWithRollup(folder, watched, { ...options, cache });
    ({ cache } = oracle);
    const expected = behaviourOf(oracle, folder, file);
    expect(
      behaviourOf(result, folder, file),
      flat([...result.errors, ...result.warnings, ...oracle.errors]),
    ).toEqual(expected);
    return { ...expected, errors: flat(result.errors), result };
  };
  const first = await compare(await project.build(), true);
  if (!project.restart) return first;
  await compare(await project.restart(), true);
  for (const edit of edits) await compare(await project.edit(edit), false);
  return first;
}
