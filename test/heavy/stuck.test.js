// No fault of a worker or a callback ends in silence, or in exit code 0 with no output.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished } from 'vitest';
import { fixture } from '../matrix.js';
import { BLOCK } from '../support/site.js';

const modules = Array.from({ length: 12 }, (_, index) => `m${index}.js`);

/** Builds in a process of its own, and gives what that prints until it ends or `until` matches. */
async function outcomeOf({ bundler, watch }, members, files, until) {
  const { folder } = await watch(
    {
      'index.js': modules.map((it) => `import "./${it}";`).join('') + 'import "virtual:x";',
      ...Object.fromEntries(modules.map((it) => [it, ''])),
      ...files,
    },
    {},
  );
  const program = `
    const never = () => new Promise(() => {});
    class Faulty extends require('ploadin').Ploadin { ${members} }
    class Sound extends require('ploadin').Ploadin { setup(build) { build.virtual('virtual:x', () => ''); } }
    require('${bundler.package}')({ mode: 'none', context: '${folder}', entry: './index.js',
      output: { path: '${folder}/dist' }, plugins: [new Faulty(), new Sound()] },
      (error, stats) => console.log('ended', error ?? stats.toString('errors-only')));`;
  const child = spawn(process.execPath, ['-e', program]);
  onTestFinished(() => child.kill('SIGKILL'));
  let printed = '';
  const hear = (text) => until?.test((printed += text)) && child.kill('SIGKILL');
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', until ? hear : (it) => (printed += it));
  await once(child, 'close');
  return printed.replace(/\s*\n\s*│?\s*/g, ' ');
}

const WORKER = `setup(build) { build.rule({ test: /m\\d+\\.js$/, worker: 'worker.mjs' }); }`;

for (const [when, code] of Object.entries({
  'while it works': 'new Promise(() => setTimeout(() => { throw new Error("it broke") }, 30))',
  'after it has answered': `{ setTimeout(() => { throw new Error("it broke") }, 20); return {}; }`,
})) {
  fixture(`a worker that throws uncaught ${when} fails the build`, async (given) => {
    const slow = `build.onAssets(() => new Promise((resolve) => setTimeout(resolve, 500))); }`;
    const files = { 'worker.mjs': `export default () => ${code}` };
    expect(await outcomeOf(given, WORKER.replace(/}$/, slow), files)).toMatch(
      /ended.*\[Faulty\].*worker\.mjs.*m\d+\.js.*it broke/,
    );
  });
}

fixture('a worker, a loader or a callback that never answers is named', async (given) => {
  const files = {
    'worker.mjs': `export default ({ resource }) => { if (resource.endsWith("m3.js")) ${BLOCK} }`,
  };
  const cases = [
    [WORKER, /\[Faulty\] worker \S+worker\.mjs on \S+m3\.js has not answered for 10 seconds/],
    [
      'setup(build) { build.rule({ test: /m5\\.js$/ }); } loader(context) { context.async(); }',
      /\[Faulty\] loader\(\) on \S+m5\.js has not|m5\.js.*\[Faulty\] loader\(\) failed: it never answered/,
    ],
    [
      'setup(build) { build.onAssets(never); }',
      /\[Faulty\].*onAssets (has not|failed: it never) answered/,
    ],
  ];
  await Promise.all(
    cases.map(async ([members, message]) =>
      expect(await outcomeOf(given, members, files, message)).toMatch(message),
    ),
  );
});

fixture('a virtual module that never answers fails the build', async (given) => {
  const members = `setup(build) { build.virtual('virtual:stuck', () => (this.kept = never())); }`;
  expect(await outcomeOf(given, members, { 'm0.js': 'import "virtual:stuck"' })).toMatch(
    /ended.*\[Faulty\] virtual\("virtual:stuck"\) failed: it never answered/,
  );
});
