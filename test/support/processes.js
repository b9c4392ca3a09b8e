import { once } from 'node:events';
import { createServer } from 'node:net';

/** Without what npm and vitest tell their own children. */
export const userEnv = Object.fromEntries(
  Object.entries(process.env).filter(
    ([key]) =>
      !/^(npm_(package|lifecycle|config_local_prefix)|VITEST|TEST$|NODE_(ENV|PATH))/.test(key),
  ),
);

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}
