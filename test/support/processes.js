import { once } from 'node:events';
import { createServer } from 'node:net';

/** Without what npm and vitest tell their own children. */
export const userEnv = Object.fromEntries(
  Object.entries(process.env).filter(
    ([key]) =>
      !/^(npm_(package|lifecycle|config_local_prefix)|VITEST|TEST$|NODE_(ENV|PATH))/.test(key),
  ),
);

/** For a command that installs from the registry. */
export const installEnv = {
  NODE_EXTRA_CA_CERTS: process.env.CERTIFICATES_FOR_INSTALLS,
  ...userEnv,
};

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}
