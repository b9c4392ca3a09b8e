import { readdirSync, readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { extname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { respond } from 'server-components';

const MOST_BYTES = 1024 * 1024;
const TYPES: Record<string, string> = {
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.map': 'application/json',
};
const CLIENT = join(__dirname, '../client');
const manifestIn = (folder: string) =>
  JSON.parse(readFileSync(join(folder, 'components.json'), 'utf8'));
const manifests = { server: manifestIn(__dirname), client: manifestIn(CLIENT) };

async function answer(request: IncomingMessage): Promise<Response> {
  const { method, headers } = request;
  const url = new URL(request.url!, `http://${headers.host}`);
  if (url.pathname !== '/') {
    const [name, type] = [url.pathname.slice(1), TYPES[extname(url.pathname)]];
    if (!type || !readdirSync(CLIENT).includes(name))
      return new Response('Not found', { status: 404 });
    return new Response(readFileSync(join(CLIENT, name)), { headers: { 'content-type': type } });
  }
  if (method === 'POST' && !(Number(headers['content-length']) <= MOST_BYTES))
    return new Response('A request must state its length, and may have up to 1 MiB.', {
      status: 413,
    });
  const body = method === 'POST' ? await buffer(request) : undefined;
  return respond(new Request(url, { method, headers: headers as HeadersInit, body }), manifests);
}

export async function handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
  const given = await answer(request).catch((error) => {
    console.error(error);
    return new Response('The server has failed. Its log says why.', { status: 500 });
  });
  response.writeHead(given.status, Object.fromEntries(given.headers));
  response.end(Buffer.from(await given.arrayBuffer()));
}

// The dev server calls `handle` by itself.
if (process.argv[1] === __filename) {
  const port = Number(process.env.PORT ?? 8080);
  createServer(handle).listen(port, '127.0.0.1', () =>
    console.log(`Serving http://127.0.0.1:${port}`),
  );
}
