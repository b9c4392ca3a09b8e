import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname } from 'node:path';
import { onTestFinished } from 'vitest';

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' };

/** Serves what `read(name)` gives, on the loopback address. `{ location }` redirects. `requests` has the path of each request. */
export async function serve(read) {
  const requests = [];
  const server = createServer(async ({ url }, response) => {
    const { pathname } = new URL(url, 'http://localhost');
    requests.push(pathname);
    const body = await Promise.resolve(read(decodeURIComponent(pathname.slice(1)))).catch(() => {});
    if (body?.location) return response.writeHead(302, body).end();
    const type = TYPES[extname(pathname) || '.html'] ?? 'text/plain';
    response.writeHead(body ? 200 : 404, { 'content-type': type, 'cache-control': 'no-store' });
    response.end(body ?? 'Not found');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const stop = () => server.close().closeAllConnections();
  onTestFinished(stop);
  return { origin: `http://127.0.0.1:${server.address().port}`, requests, stop };
}

export const serveFolder = (folder) => serve((name) => readFile(`${folder}/${name}`));
