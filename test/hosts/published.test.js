// Published plugins for Rollup and unplugin, unchanged, on both bundlers and beside Rollup itself.
import { execFile } from 'node:child_process';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, posix, resolve } from 'node:path';
import { promisify } from 'node:util';
import { runInNewContext } from 'node:vm';
import { createProject } from 'ploadin/testing';
import { expect, onTestFinished, test } from 'vitest';
import { openPage } from '../support/chromium.js';
import { App, BUNDLERS, expectTones } from './app.js';
import { PUBLISHED } from './published/plugins.js';

const require = createRequire(import.meta.url);
const config = new URL('./published/config.js', import.meta.url);
const ROLLUP = resolve('test/hosts/published/rollup.js');

/** What the bundle among these files does. */
async function behaviourOf(name, files) {
  const load = (file) => {
    const module = { exports: {} };
    const find = (id) => (id.startsWith('.') ? load(posix.normalize(id)) : require(id));
    runInNewContext(files[file], { module, exports: module.exports, require: find, setTimeout });
    return module.exports;
  };
  const { observe = (value) => value } = PUBLISHED[name];
  const others = Object.fromEntries(Object.entries(files).filter(([it]) => !it.endsWith('.js')));
  return JSON.parse(JSON.stringify(observe(await load('main.js').default, others)));
}

async function byRollup(name, word, cwd) {
  await promisify(execFile)(process.execPath, [ROLLUP, name, word], { cwd });
  const folder = join(cwd, 'by-rollup');
  const files = readdirSync(folder, { recursive: true })
    .filter((it) => it.includes('.'))
    .map((it) => [it, readFileSync(join(folder, it), 'utf8')]);
  rmSync(folder, { recursive: true });
  return behaviourOf(name, Object.fromEntries(files));
}

const CASES = Object.keys(PUBLISHED).flatMap((name) => BUNDLERS.map((bundler) => [name, bundler]));

test.for(CASES)(
  '%s on %s: cold, warm, with other options and after an edit',
  async ([name, on]) => {
    const { files, edit, whileClosed, values, isUnplugin } = PUBLISHED[name];
    const choosing = (word) => ({ 'choice.json': JSON.stringify({ name, word }) });
    const project = await createProject(on, { files: { ...files, ...choosing('one') }, config });
    onTestFinished(() => project.close());
    const seen = ({ errors, warnings, assets }) => {
      expect([...errors, ...warnings]).toEqual([]);
      return behaviourOf(name, assets);
    };
    // Some plugins write only what is missing.
    const restart = (changes) => {
      rmSync(join(project.folder, 'dist'), { recursive: true, force: true });
      return project.restart(changes);
    };
    // Rollup's bundle is the same beside either bundler, so each asks it about one state.
    const expectAsRollup = async (beside, word, value) => {
      if (!isUnplugin && on === beside)
        expect(await byRollup(name, word, project.folder)).toEqual(value);
    };

    expect(await seen(await project.build())).toEqual(values[0]);
    expect(await seen(await restart())).toEqual(values[0]);
    await expectAsRollup('webpack', 'one', values[0]);
    expect(await seen(await restart(choosing('two')))).toEqual(values[1]);
    expect(await seen(await project.edit(edit))).toEqual(values[2]);
    await expectAsRollup('rspack', 'two', values[2]);
    if (whileClosed) expect(await seen(await restart(whileClosed))).toEqual(values[3]);
  },
);

const WAYS = BUNDLERS.flatMap((BUNDLER) => [
  { BUNDLER, STYLES: 'extracted', DEVTOOL: 'eval' },
  { BUNDLER, STYLES: 'injected', DEVTOOL: 'source-map' },
]);

test.for(WAYS)(
  'a style block of unplugin-vue has hot updates: $BUNDLER, $STYLES',
  async (env, context) => {
    const { BUNDLER } = env;
    const [app, page] = [new App('unplugin-vue', env), await openPage(context)];
    for (const [from, to] of [
      ['red', 'green'],
      ['green', 'red'],
    ]) {
      const stop = await app.serve(
        `${BUNDLER} serve --config config.mjs --host HOST --port PORT`,
        page,
      );
      await expectTones(page, 'title', [from, undefined]);
      await page.evaluate('window.isSamePage = true');
      app.edit('src/App.vue', from, to);
      await expectTones(page, 'title', [to, undefined]);
      expect(await page.evaluate('window.isSamePage')).toBe(true);
      await stop();
    }
  },
);

test('the manual lists each of these plugins', () => {
  const manual = readFileSync('docs/tools/compat.md', 'utf8');
  expect(Object.keys(PUBLISHED).filter((name) => !manual.includes(name))).toEqual([]);
});
