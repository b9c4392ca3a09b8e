// What a release has left in a persistent cache, read by today's code in the same place, and a
// release beside today's code in one build.
import { execFileSync, execSync, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, beforeAll, expect } from 'vitest';
import { cssExtraction, fixture, require, run } from '../matrix.js';
import { scratchFolder } from '../support/scratch.js';

const RELEASES = ['b424f88', '8cfd4d1', '00cd25b'];
const isInClone = (release) =>
  spawnSync('git', ['cat-file', '-e', `${release}^{commit}`]).status === 0;
const builds = mkdtempSync(join(tmpdir(), 'ploadin-release-'));

beforeAll(() => {
  for (const release of RELEASES.filter(isInClone)) {
    const cwd = join(builds, release);
    mkdirSync(cwd);
    execFileSync('tar', ['-x'], {
      cwd,
      input: execFileSync('git', ['archive', release], { maxBuffer: 1e8 }),
    });
    symlinkSync(resolve('node_modules'), join(cwd, 'node_modules'));
    execSync('npm run -s build', {
      cwd,
      stdio: 'pipe',
      env: { ...process.env, WITHOUT_TYPES: '1' },
    });
  }
});
afterAll(() => rmSync(builds, { recursive: true, force: true }));

const PROGRAM = `
const { Ploadin } = require('ploadin');
const { createProject } = require('ploadin/testing');
const { bundler, folder, files } = JSON.parse(process.argv[2]);
const words = (records) => records.map(({ data }) => data).join();
class Words extends Ploadin {
  cacheKey() { return 'same'; }
  setup(build) {
    build.rule({ test: /\\.(js|css)$/, code: '@', include: folder });
    build.virtual('virtual:words', ({ records }) => 'console.log("all ' + words(records) + '")');
    build.onAssets(({ records, emit }) => emit('words.txt', words(records)));
  }
  loader(context, content) { this.record(context, /@(\\w+)/.exec(content)[1]); }
}
const config = (_name, { exports }) => {
  const Extract = exports.CssExtractRspackPlugin ?? require('mini-css-extract-plugin');
  const use = [Extract.loader, require.resolve('css-loader')];
  const rules = [{ test: /\\.css$/, type: 'javascript/auto', use }];
  return { entry: './index.js', module: { rules }, plugins: [new Extract(), new Words()] };
};
createProject(bundler, { folder, files, config }).then(async (project) => {
  const { assets, errors } = await project.build();
  await project.close();
  console.log(JSON.stringify([errors, assets['words.txt'], /all [a-z,]+/.exec(assets['main.js'])[0]]));
});`;

for (const release of RELEASES) {
  fixture(
    `a cache of ${release} gives the right records`,
    ({ bundler }) => {
      const home = scratchFolder();
      const installed = join(home, 'node_modules/ploadin');
      writeFileSync(join(home, 'build.cjs'), PROGRAM);
      const buildWith = (source, files) => {
        rmSync(installed, { recursive: true, force: true });
        mkdirSync(installed, { recursive: true });
        for (const it of ['dist', 'package.json'])
          cpSync(join(source, it), join(installed, it), { recursive: true });
        const job = JSON.stringify({ bundler, folder: join(home, 'app'), files });
        const env = { ...process.env, NODE_PATH: resolve('node_modules') };
        return JSON.parse(execFileSync(process.execPath, [join(home, 'build.cjs'), job], { env }));
      };
      const files = {
        'index.js': 'import "./a.js"; import "./b.js"; import "./s.css"; import "virtual:words";',
        'a.js': '// @a',
        'b.js': '// @b',
        's.css': '/* @s */',
      };
      expect(buildWith(join(builds, release), files)).toEqual([[], 'a,b,s', 'all a,b,s']);
      expect(buildWith('.', {})).toEqual([[], 'a,b,s', 'all a,b,s']);
      expect(buildWith('.', { 'b.js': '// @c' })).toEqual([[], 'a,c,s', 'all a,c,s']);
    },
    { skip: () => !isInClone(release) && `this clone lacks the commit ${release}` },
  );
}

for (const release of RELEASES) {
  fixture(
    `a plugin of ${release} works beside one of today`,
    async ({ open }) => {
      const pluginOf = (name, { Ploadin }) =>
        new (class Words extends Ploadin {
          setup(build) {
            build.rule({ test: /\.(js|css)$/, code: '@', include: build.compiler.context });
            build.virtual(
              `virtual:${name}`,
              ({ records }) => `module.exports = "${records.map((it) => it.data)}"`,
            );
          }
          loader(context, content) {
            this.record(context, /@(\w+)/.exec(content)[1]);
          }
        })();
      const config = ({ exports }) => {
        const { plugin, rule } = cssExtraction(exports);
        const plugins = [
          plugin,
          pluginOf('Old', require(join(builds, release))),
          pluginOf('New', require('ploadin')),
        ];
        return { plugins, module: { rules: [rule] } };
      };
      const index =
        'require("./s.css"); module.exports = [require("virtual:Old"), require("virtual:New")] // @a';
      const project = await open({ 'index.js': index, 's.css': '/* @s */' }, config);
      expect(run(await project.build())).toEqual(['a,s', 'a,s']);
      expect(run(await project.edit({ 's.css': '/* @t */' }))).toEqual(['a,t', 'a,t']);
      expect(run(await project.restart())).toEqual(['a,t', 'a,t']);
    },
    { skip: () => !isInClone(release) && `this clone lacks the commit ${release}` },
  );
}
