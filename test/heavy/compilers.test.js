// A host that holds one compiler back until another has ended. The process then has nothing left to do.
import { realpathSync } from 'node:fs';
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import { fixture } from '../matrix.js';
import { scratchFolder } from '../support/scratch.js';

fixture('a reader does not hang on a compiler that its host holds back', async ({ bundler }) => {
  const outcomeOf = async (hook, id, parallelism = 2) => {
    const program = `
      import { Compilers, Linker } from './test/support/compilers.js';
      const files = { 'client.js': 'module.exports = require("${id}") // @c', 'server.js': '// @s' };
      const project = new Compilers(...JSON.parse(process.argv[1]), files);
      let release;
      const held = new Promise((resolve) => (release = resolve));
      const client = { plugins: [(it) => it.hooks.done.tap('host', release)] };
      const server = { plugins: [(it) => it.hooks.${hook}.tapPromise('host', () => held)] };
      const configs = project.configs(new Linker(), ['client', 'server'], { client, server });
      await project.run(Object.assign(configs, { parallelism: ${parallelism} }));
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
  const cannot = '"server" cannot be read from the compiler "client", because';
  expect(
    await Promise.all([
      outcomeOf('beforeRun', 'virtual:all'),
      outcomeOf('make', 'virtual:server'),
      outcomeOf('make', 'virtual:all', 1),
    ]),
  ).toEqual([
    expect.stringMatching(`${cannot} it has stopped`),
    expect.stringMatching(`${cannot} it has stopped`),
    expect.stringMatching(`${cannot} it has not started`),
  ]);
});
