// A host that holds one compiler back until another has ended. Only a long quiet shows that.
import { realpathSync } from 'node:fs';
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import { fixture } from '../matrix.js';
import { scratchFolder } from '../support/scratch.js';

fixture('a reader does not hang on a compiler that its host holds back', async ({ bundler }) => {
  const outcomeOf = async (hook, id) => {
    const program = `
      import { Compilers, Linker } from './test/support/compilers.js';
      const files = { 'client.js': 'module.exports = require("${id}") // @c', 'server.js': '// @s' };
      const project = new Compilers(...JSON.parse(process.argv[1]), files);
      let release;
      const held = new Promise((resolve) => (release = resolve));
      const client = { plugins: [(it) => it.hooks.done.tap('host', release)] };
      const server = { plugins: [(it) => it.hooks.${hook}.tapPromise('host', () => held)] };
      await project.run(project.configs(new Linker(), ['client', 'server'], { client, server }));
      console.log(project.errorsOf('client') || project.outputOf('client').value.join());`;
    const given = JSON.stringify([bundler, realpathSync(scratchFolder())]);
    const { stdout, stderr } = await promisify(execFile)(process.execPath, [
      '--input-type=module',
      '-e',
      program,
      given,
    ]);
    return (stdout + stderr).trim();
  };
  expect(
    await Promise.all([
      outcomeOf('beforeRun', 'virtual:all'),
      outcomeOf('beforeRun', 'virtual:server'),
      outcomeOf('make', 'virtual:all'),
    ]),
  ).toEqual([
    'client c',
    expect.stringMatching(/"client", but the compiler "server" does not start until it has ended/),
    expect.stringMatching(
      /"server" cannot be read from the compiler "client", because it has stopped/,
    ),
  ]);
});
