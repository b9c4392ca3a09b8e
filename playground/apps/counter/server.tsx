import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage } from 'node:http';
import { basename, join } from 'node:path';
import { json } from 'node:stream/consumers';
import actions from 'virtual:actions';
import { renderPage } from '../../plugins/islands/server.ts';
import Counter from './counter.island.tsx';

const PAGES = new Map([
  [
    '/',
    () => (
      <main>
        <h1>Counter</h1>
        <Counter step={2} />
      </main>
    ),
  ],
  ['/about', () => <h1>This page has no island.</h1>],
]);
const read = (name: string): Promise<string> => readFile(join(__dirname, 'client', name), 'utf8');

async function answer(request: IncomingMessage): Promise<[type: string, body: string]> {
  const { url = '/', headers } = request;
  // A form on another site cannot send this type.
  if (url === '/action' && headers['content-type'] === 'application/json') {
    const { id, args } = (await json(request)) as { id: string; args: unknown[] };
    const action = await actions.get(id)!();
    return ['application/json', JSON.stringify({ result: await action(...args) })];
  }
  const page = PAGES.get(url);
  if (page) return ['text/html', renderPage(page(), JSON.parse(await read('islands.json')))];
  return ['text/javascript', await read(basename(url))];
}

const port = Number(process.env.PORT ?? 3000);
createServer((request, response) => {
  answer(request).then(
    ([type, body]) => response.writeHead(200, { 'content-type': type }).end(body),
    () => response.writeHead(404).end(),
  );
}).listen(port, '127.0.0.1', () => console.log(`Open http://127.0.0.1:${port}/`));
