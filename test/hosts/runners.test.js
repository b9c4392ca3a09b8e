// The test kit and the command under other test runners and package managers.
import { exec } from 'node:child_process';
import { copyFileSync, readdirSync, realpathSync, symlinkSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { writeFiles } from '../support/documents.js';
import { TARBALL } from '../support/package-copy.js';
import { installEnv, userEnv } from '../support/processes.js';
import { readJson, scratchFolder } from '../support/scratch.js';

const PACKAGES = resolve('test/hosts/node_modules');
const PATH = join(PACKAGES, '.bin') + delimiter + process.env.PATH;

const FILES = {
  'config.cjs': `const { Ploadin } = require('ploadin');
    class Count extends Ploadin {
      setup({ rule, onAssets }) {
        rule({ test: /\\.js$/ });
        onAssets(({ records, emit }) => emit('count.txt', String(records.length)));
      }
      loader(context, source) {
        return this.record(context, 1), source;
      }
    }
    module.exports = () => ({
      plugins: [new Count()],
      module: { rules: [{ test: /\\.css$/, type: 'javascript/auto', use: 'css-loader' }] },
    });`,
  'kit.test.cjs': `const assert = require('node:assert');
    const { checkPlugin, createProject } = require('ploadin/testing');
    const files = { 'src/index.js': 'import "./a.css"; import "./b.js"', 'src/a.css': 'a { top: 0 }', 'src/b.js': '' };
    const isJest = 'test' in globalThis;
    const it = (title, run) => (isJest ? test(title, run, 300000) : require('node:test').test(title, run));
    it('checks a module', async () => {
      const { problems } = await checkPlugin({ files, config: require.resolve('./config.cjs'), skip: ['repeatable'] });
      assert.equal(JSON.stringify(problems), '[]');
    });
    for (const bundler of ['webpack', 'rspack']) it('builds from a function', async () => {
      const project = await createProject(bundler, { files, config: require('./config.cjs') });
      const { assets, errors } = await project.build().finally(project.close);
      assert.equal(errors.join(), '');
      assert.match(assets['main.js'], /top: 0/);
    });`,
  'src/index.js': 'import "./a.css";',
  'src/a.css': 'a { top: 0 }',
  'webpack.config.js': `const config = require('./config.cjs')();
    config.module.rules[0].use = require.resolve('css-loader');
    module.exports = { ...config, mode: 'development' };`,
};

function project(manifest = {}) {
  const folder = realpathSync(scratchFolder());
  writeFiles(folder, { ...FILES, 'package.json': JSON.stringify(manifest) });
  const shell = async (command, env) => {
    const options = { cwd: folder, env: { ...userEnv, PATH, NO_COLOR: '1', ...env } };
    const { stdout, stderr } = await promisify(exec)(command, options).catch((error) => {
      throw new Error(error.message + error.stdout);
    });
    return stdout + stderr;
  };
  return { folder, shell };
}

test('the kit works under Jest, in CommonJS and with no flag', async () => {
  const { folder, shell } = project({ jest: { testMatch: ['**/*.test.cjs'], watchman: false } });
  symlinkSync(PACKAGES, join(folder, 'node_modules'));
  const printed = await shell(`jest --cacheDirectory ${scratchFolder()}`);
  expect(printed).toMatch(/Tests: +3 passed, 3 total/);
  expect(printed).not.toContain('did not exit');
});

test.for([
  ['pnpm', 'pnpm install --ignore-scripts', 'pnpm exec'],
  ['Yarn PnP', 'yarn install --mode=skip-build', 'yarn'],
])(
  'the kit works under node:test, and the command works, with %s',
  async ([name, install, run]) => {
    const pinned = ['webpack', '@rspack/core', 'css-loader'].map((it) => [
      it,
      readJson(PACKAGES, it, 'package.json').version,
    ]);
    const ploadin = 'file:ploadin.tgz';
    const { folder, shell } = project({
      devDependencies: { ...Object.fromEntries(pinned), ploadin },
    });
    copyFileSync(TARBALL, join(folder, 'ploadin.tgz'));
    const env = {
      YARN_NPM_REGISTRY_SERVER: (await shell('npm config get registry --silent')).trim(),
      YARN_GLOBAL_FOLDER: scratchFolder(),
      YARN_ENABLE_TELEMETRY: '0',
      YARN_ENABLE_IMMUTABLE_INSTALLS: '0',
      YARN_NPM_MINIMAL_AGE_GATE: '0',
    };
    await shell(install, { ...installEnv, PATH, ...env });
    const before = readdirSync(folder);
    expect(before.includes('.pnp.cjs')).toBe(name === 'Yarn PnP');

    expect(await shell(`${run} node --test --test-reporter=tap kit.test.cjs`, env)).toMatch(
      /# pass 3\n# fail 0/,
    );
    for (const bundler of ['webpack', 'rspack'])
      expect(await shell(`${run} ploadin check --bundler ${bundler}`, env)).toContain(
        'No problems',
      );
    expect(readdirSync(folder)).toEqual(before);
  },
);
