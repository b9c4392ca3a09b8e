// The library, the test kit and the command, with Bun as the runtime. `npm run test:bun` runs this.
import { execFile } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import { fixture } from '../matrix.js';
import { folderAmongPackages } from '../support/package-copy.js';

const FINDER = JSON.stringify(resolve('test/support/finder.cjs'));
const SOURCES = { 'src/index.js': 'import "./a.js"; // @index', 'src/a.js': '// @a' };

async function printedBy(args, files) {
  const cwd = folderAmongPackages();
  mkdirSync(join(cwd, 'src'));
  const all = { 'package.json': '{}', '.git': 'gitdir: elsewhere', ...SOURCES, ...files };
  for (const [name, text] of Object.entries(all)) writeFileSync(join(cwd, name), text);
  return JSON.parse((await promisify(execFile)('bun', args, { cwd, timeout: 100_000 })).stdout);
}

fixture('Bun builds with records, and checks a plugin that is in a module', async ({ bundler }) => {
  const printed = await printedBy(['main.cjs'], {
    'config.cjs': `module.exports = () => ({ plugins: [new (require(${FINDER}).Finder)()] })`,
    'main.cjs': `const { checkPlugin, createProject } = require(${JSON.stringify(resolve('dist/testing.cjs'))});
      (async () => {
        const files = ${JSON.stringify(SOURCES)};
        const project = await createProject('${bundler.name}', { files, config: require('./config.cjs') });
        await project.build();
        const { assets } = await project.restart();
        await project.close();
        const { problems } = await checkPlugin({ files, config: './config.cjs', bundlers: ['${bundler.name}'] });
        console.log(JSON.stringify([typeof Bun, JSON.parse(assets['found.json']), problems]));
      })()`,
  });
  expect(printed).toEqual(['object', ['src/a.js a', 'src/index.js index'], []]);
});

fixture('Bun runs ploadin check', async ({ bundler }) => {
  const command = [
    resolve('dist/cli.cjs'),
    'check',
    '--json',
    '--config',
    'config.cjs',
    '--bundler',
    bundler.name,
  ];
  const config = `module.exports = { mode: 'development', plugins: [new (require(${FINDER}).Finder)()] }`;
  expect((await printedBy(command, { 'config.cjs': config })).verdict).toBe('sound');
});
