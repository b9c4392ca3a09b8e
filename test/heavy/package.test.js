// The package as its users get it: installed in an empty folder, beside one bundler or none.
import { exec } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync } from 'node:fs';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { require } from '../matrix.js';
import { follow, writeFiles } from '../support/documents.js';
import { installEnv as env } from '../support/processes.js';
import { TARBALL } from '../support/package-copy.js';

const root = mkdtempSync(join(tmpdir(), 'ploadin-package-'));
const PACKAGES = { webpack: ['webpack', 'webpack-cli'], rspack: ['@rspack/core', '@rspack/cli'] };
const INSTALL_TIMEOUT = 600_000;

async function shell(cwd, command) {
  const { stdout } = await promisify(exec)(command, { cwd, env }).catch((error) => {
    throw new Error(`${error.message}${error.stdout}`);
  });
  return stdout;
}

async function install(name, source, packages) {
  const folder = join(root, name);
  writeFiles(folder, { 'package.json': '{}' });
  const pinned = packages.map(
    (it) => `${it}@${JSON.parse(readFileSync(`node_modules/${it}/package.json`)).version}`,
  );
  await shell(
    folder,
    `npm install -D --prefer-offline --no-audit --no-fund "${source}" ${pinned.join(' ')}`,
  );
  return folder;
}

/** A repository of the working tree's files, so that what is not committed yet is tested too. */
async function gitUrl() {
  const folder = join(root, 'repository');
  mkdirSync(folder);
  const sources = [
    'core',
    'adapters',
    'tools',
    'scripts',
    'build.config.ts',
    'tsconfig.json',
    'package.json',
    'package-lock.json',
    '.gitignore',
  ];
  for (const source of sources) cpSync(source, join(folder, source), { recursive: true });
  await shell(
    folder,
    'git init -q && git add . && git -c user.name=test -c user.email=test@example.com commit -qm test',
  );
  return `git+file://${folder}`;
}

afterAll(() => rmSync(root, { recursive: true, force: true }));

test('an install from git has the files of the tarball', { timeout: INSTALL_TIMEOUT }, async () => {
  const builtIn = (folder) =>
    readdirSync(join(folder, 'dist'), { recursive: true })
      .filter((name) => name.includes('.'))
      .sort()
      .map((name) => [name, readFileSync(join(folder, 'dist', name), 'utf8')]);
  const folder = await install('git', await gitUrl(), []);
  expect(builtIn(join(folder, 'node_modules/ploadin'))).toEqual(builtIn('.'));
  expect(await shell(folder, 'npx ploadin --version')).toMatch(/^\d+\.\d+\.\d+\n$/);
});

describe.each(['webpack', 'rspack'])('beside %s', (bundler) => {
  const [core] = PACKAGES[bundler];
  let folder;
  beforeAll(async () => {
    folder = await install(bundler, TARBALL, [...PACKAGES[bundler], 'typescript', '@types/node']);
  }, INSTALL_TIMEOUT);

  test.each(['cjs', 'mjs'])('it builds from a .%s file', async (extension) => {
    const load = (name) => (extension === 'cjs' ? `require('${name}')` : `await import('${name}')`);
    const program = `const { Ploadin } = ${load('ploadin')}, bundler = ${load(core)};
      class Answer extends Ploadin { loader() { return 'console.log(42)'; } }
      const rules = [{ use: [new Answer().asLoader] }];
      (bundler.default ?? bundler)({ mode: 'none', entry: './empty.js', module: { rules } }, () => {});`;
    writeFiles(folder, { [`build.${extension}`]: program, 'empty.js': '' });
    expect(await shell(folder, `rm -rf dist && node build.${extension} && node dist/main.js`)).toBe(
      '42\n',
    );
    const [other] = PACKAGES[bundler === 'webpack' ? 'rspack' : 'webpack'];
    expect(existsSync(join(folder, 'node_modules', other))).toBe(false);
  });

  test('its types compile from ESM and CommonJS', async () => {
    const text = readFileSync('test/types/api.mts', 'utf8').replace("'webpack'", `'${core}'`);
    // The bundler's own declarations are checked only for a program that names the bundler.
    const plain =
      "import 'ploadin'; import 'ploadin/hooks'; import 'ploadin/timing'; import 'ploadin/testing'; import 'ploadin/compat';";
    // Its one error shows that tsc has run, and has found the declarations.
    const wrong = "import { Ploadin } from 'ploadin'; new Ploadin().asLoaderWith(1);";
    writeFiles(folder, {
      'api.mts': text,
      'api.cts': text,
      'plain.cts': plain,
      'wrong.mts': wrong,
    });
    const tsc =
      'npx tsc --noEmit --strict --exactOptionalPropertyTypes --module nodenext --target esnext --types node';
    const output = await shell(folder, `${tsc} api.mts api.cts plain.cts wrong.mts || true`);
    expect(
      output
        .split('\n')
        .filter((line) => /^(api|plain|wrong|error|node_modules\/ploadin)/.test(line)),
    ).toEqual([expect.stringMatching(/^wrong\.mts.*TS2345/)]);
  });

  test('npx ploadin check finds a fault', async () => {
    const project = join(folder, 'checked');
    writeFiles(project, {
      'src/index.js': '',
      [`${bundler}.config.ts`]: `import { BannerPlugin } from '${core}';
        export default { mode: 'none' as const, plugins: [new BannerPlugin(String(Math.random()))] };`,
    });
    const printed = await shell(project, 'npx ploadin check --skip watch,warm-cache; echo $?');
    expect(printed).toMatch(
      new RegExp(`repeatable on ${bundler}: main.js \\(BannerPlugin\\)[^]*\n1\n$`),
    );
  });

  test.each(['README.md', 'docs/guide.md'])('%s works to the letter', (page) =>
    follow(page, { folder, bundler, shell: (command) => shell(folder, command) }),
  );

  test('the test kit works under vitest', async () => {
    const spec = `import { bundlers, createProject } from 'ploadin/testing';
      test('builds', async () => {
        expect(await bundlers()).toEqual(['${bundler}']);
        const project = await createProject('${bundler}', { files: { 'src/index.js': '42' }, config: () => ({}) });
        expect((await project.build().finally(project.close)).assets['main.js']).toContain('42');
      });`;
    writeFiles(folder, { 'kit.spec.mjs': spec });
    expect(
      await shell(
        folder,
        `node "${resolve('node_modules/vitest/vitest.mjs')}" run --globals kit.spec`,
      ),
    ).toContain('1 passed');
  });
});

test(
  "the README's plugin works in Rsbuild, cold and warm",
  { timeout: INSTALL_TIMEOUT },
  async () => {
    const folder = await install('rsbuild', TARBALL, ['@rsbuild/core']);
    writeFiles(folder, {
      'todo-plugin.mjs': /\/\/ todo-plugin\.mjs[^]*?(?=```)/.exec(
        readFileSync('README.md', 'utf8'),
      )[0],
      'src/index.js': 'console.log(1); // TODO: write the app',
      'rsbuild.config.mjs': `import { Ploadin } from 'ploadin';
      import { TodoPlugin } from './todo-plugin.mjs';
      class Answer extends Ploadin { loader(context, text) { return text.replace('(1)', '(42)'); } }
      const module = { rules: [{ test: /index\\.js$/, use: [new Answer().asLoader] }] };
      export default { performance: { buildCache: true }, tools: { rspack: { module, plugins: [new TodoPlugin()] } } };`,
    });
    for (const cache of ['cold', 'warm']) {
      const output = await shell(
        folder,
        'npx rsbuild build >/dev/null && cat dist/todo.txt && node dist/static/js/index.*js',
      );
      expect(output, cache).toBe('write the app\n42\n');
    }
  },
);

test(
  'alone, it is under 40 packages, and the test kit says what to install',
  { timeout: INSTALL_TIMEOUT },
  async () => {
    const folder = await install('none', TARBALL, []);
    const { packages } = JSON.parse(readFileSync(join(folder, 'node_modules/.package-lock.json')));
    expect(Object.keys(packages).length).toBeLessThan(40);
    const call = (code) => shell(folder, `node -e "require('ploadin/testing').${code}"`);
    await expect(call('checkPlugin({ files: {} })')).rejects.toThrow(
      'npm install -D webpack @rspack/core',
    );
    await expect(call("createProject('rspack', { files: {} })")).rejects.toThrow(
      'npm install -D @rspack/core',
    );
    writeFiles(folder, { 'webpack.config.js': '' });
    expect(await shell(folder, 'npx ploadin check 2>&1; echo $?')).toMatch(
      /No bundler is installed.*npm install -D webpack"\.\n2\n$/,
    );
  },
);

test('the entries export what is documented, and load no dependency up front', async () => {
  const names = (entry) => Object.keys(require(entry)).sort().join(' ');
  expect(
    ['', '/timing', '/extend', '/hooks', '/testing', '/compat'].map((it) => names(`ploadin${it}`)),
  ).toEqual([
    'InstanceManager Ploadin registerSubclass',
    'TimeAnalyticsPlugin',
    'extend',
    'AsyncHook AsyncParallelHook AsyncWaterfallHook PluginSystem SyncHook SyncWaterfallHook',
    'bundlers checkPlugin createProject',
    'fromRollup fromUnplugin',
  ]);
  const loaded = await shell(
    '.',
    `node -p "require('ploadin'), require('ploadin/testing'), require('ploadin/compat'), Object.keys(require.cache).join()"`,
  );
  expect(loaded).not.toContain('node_modules');
});

test('importing ploadin loads no tool', async () => {
  const loaded = await shell(
    '.',
    `node -p "require('ploadin'), Object.keys(require.cache).join()"`,
  );
  const code = loaded
    .trim()
    .split(',')
    .map((file) => readFileSync(file, 'utf8'))
    .join();
  expect(code).toContain('class Ploadin');
  expect(code).not.toMatch(
    /class (Checker|Builder|Recorder|PluginSystem|WrappedPlugin)\b|function (extendPlugin|checkProject|watchTaps)\b/,
  );
});
