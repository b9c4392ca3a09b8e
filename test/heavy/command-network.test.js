// ploadin check sends nothing out, and keeps what it has found when it cannot go on.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { siteWith } from '../support/readers.js';
import { ONLY_BUILD, Site } from '../support/site.js';

/** Stands for a service that takes uploads. */
async function service() {
  const seen = { connections: 0 };
  const server = createServer((request, response) =>
    request.resume().on('end', () => response.end('{}')),
  );
  server.on('connection', () => seen.connections++);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return Object.assign(seen, { host: `127.0.0.1:${server.address().port}` });
}

const afterEmit = (work) => ({
  before: `const Upload = ({ hooks }) => hooks.afterEmit.tapPromise('Upload', async () => { ${work} })`,
  more: 'plugins: [Upload]',
});
const posting = (url) => `await (await fetch('${url}', { method: 'POST', body: 'map' })).json();`;

test('no way to upload reaches a service, and a server of the build itself answers', async () => {
  const seen = await service();
  const { host } = seen;
  const work = `${posting(`http://${host}`)} ${posting(`https://${host}`)}
    const { once } = require('node:events');
    for (const scheme of ['http', 'https'])
      await once(require(scheme).request(scheme + '://${host}', { method: 'PUT' }).end('map'), 'response');
    await once(require('node:net').connect(${host.split(':')[1]}, '127.0.0.1').end('map').resume(), 'close');
    await require('node:util').promisify(require('node:child_process').execFile)(
      process.execPath, ['--input-type=module', '-e', ${JSON.stringify(posting(`http://${host}`))}]);

    const own = require('node:http').createServer((_request, response) => response.end('own'));
    await once(own.listen(0, '127.0.0.1'), 'listening');
    require('node:assert').equal(await (await fetch('http://127.0.0.1:' + own.address().port)).text(), 'own');
    own.close().closeAllConnections();`;
  const report = await siteWith('rspack', {}, afterEmit(work)).report(ONLY_BUILD);
  const why = expect.stringMatching(`of ${host}\\. .*--allow-network`);
  expect(report).toMatchObject({ code: 0, checked: [{ notChecked: [{ what: 'network', why }] }] });
  expect(seen.connections).toBe(0);
});

test('a command sends nothing either, unless the user allows it', async () => {
  const seen = await service();
  const build = `import { writeFileSync } from 'node:fs';
    ${posting(`http://${seen.host}`)} writeFileSync('out.txt', '');`;
  const check = (...flags) =>
    new Site({ 'build.mjs': build }).report([...ONLY_BUILD, ...flags, '--', 'node', 'build.mjs']);
  expect([(await check()).code, seen.connections]).toEqual([0, 0]);
  expect([(await check('--allow-network')).code, seen.connections]).toEqual([0, 1]);
});

test('the report keeps the first configuration when the second does not build', async () => {
  const site = new Site({
    'webpack.config.js': `module.exports = { mode: 'none', plugins: [new (require('webpack').BannerPlugin)(String(Math.random()))] }`,
    'rspack.config.js': `module.exports = { mode: 'none', entry: './missing.js' }`,
  });
  expect(await site.report(['--skip', 'warm-cache,watch'])).toMatchObject({
    code: 2,
    verdict: 'not-checked',
    error: expect.stringContaining('rspack.config.js'),
    checked: [{ bundler: 'webpack' }],
    problems: [{ check: 'repeatable', bundler: 'webpack' }],
  });
});
