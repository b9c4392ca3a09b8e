// The edits that a check derives from what its first build has read. No whole check runs here.
import { join, resolve } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { copyProject } from '../../tools/check/copy/copy.ts';
import { mirrored } from '../../tools/check/copy/mirror.ts';
import { findBundler } from '../../tools/testing/bundlers/find.ts';
import { CompilerDriver } from '../../tools/testing/checks/compiler-driver.ts';
import { editsFor } from '../../tools/testing/checks/own-edits.ts';
import { fixture } from '../matrix.js';
import { appending, copying, DATA, listing, PARTS, siteWith } from '../support/readers.js';

const SETTINGS = Object.fromEntries(
  ['.wordsrc', 'theme.json', 'words.config.json'].map((it) => [it, '{ "gap": 1 }']),
);

/** By kind, the edits that name a reader, as `reader: description`. */
async function undeclaredReadsIn(bundler, { folder }) {
  const file = join(folder, `${bundler.name}.config.js`);
  const { project, mirror } = copyProject(folder, [file]);
  const config = {
    own: { file: mirrored(mirror, file), mirror, env: {}, args: [] },
    env: process.env,
    program: resolve('dist/check-process.cjs'),
  };
  const limits = { limitMs: 100_000, setting: 'the limit' };
  const driver = new CompilerDriver(findBundler(bundler.package), project, config, limits);
  onTestFinished(() => driver.close().then(() => project.workspace.remove()));

  const { errors, inputs } = await driver.cold([], { listsInputs: true, isObserved: true });
  expect(errors).toEqual([]);
  const told = Object.entries(await editsFor(driver, inputs, true)).map(([kind, changes]) => [
    kind,
    changes.flatMap((it) => (it.reader ? `${it.reader}: ${it.description}` : [])).sort(),
  ]);
  return Object.fromEntries(told.filter(([, lines]) => lines.length > 0));
}

fixture(
  'each file, folder and variable that is read undeclared is changed',
  async ({ bundler }) => {
    vi.stubEnv('COLOUR', 'blue');
    onTestFinished(() => vi.unstubAllEnvs());
    const loader = appending('process.env.GREETING ?? ""', `${copying(false)}; ${listing(false)}`);
    const site = siteWith(
      bundler.name,
      { ...DATA, ...PARTS, ...SETTINGS, 'loader.js': loader },
      {
        options: `{ texts: ${JSON.stringify(Object.keys(SETTINGS))}.map((it) => fs.readFileSync(it, 'utf8')), colour: process.env.COLOUR }`,
        // A variable that reaches no loader may be a switch for an upload.
        more: 'plugins: [process.env.UPLOAD && (() => {})].filter(Boolean)',
      },
    );
    expect(await undeclaredReadsIn(bundler, site)).toEqual({
      unwatched: Object.keys(DATA)
        .map((name) => `loader.js: changed words and numbers in ${name}`)
        .sort(),
      additions: ['loader.js: added src/parts/ycopy.js, a copy of src/parts/y.js'],
      atStart: [
        'loader.js: changed the environment variable GREETING',
        `${bundler.name}.config.js: changed the environment variable COLOUR`,
        ...Object.keys(SETTINGS).map(
          (it) => `${bundler.name}.config.js: changed words and numbers in ${it}`,
        ),
      ],
    });
  },
);

fixture('what a loader has declared is not held against it', async ({ bundler }) => {
  const loader = appending('1', `${copying(true)}; ${listing(true)}`);
  const site = siteWith(bundler.name, { ...DATA, ...PARTS, 'loader.js': loader });
  expect(await undeclaredReadsIn(bundler, site)).toEqual({});
});
