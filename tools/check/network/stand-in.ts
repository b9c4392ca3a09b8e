import { once } from 'node:events';
import { mkdtempSync } from 'node:fs';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { pathOf } from '../../../adapters/shared/own-files';
import type { NotChecked } from '../report';

const PROXY_VARIABLES = ['http_proxy', 'https_proxy', 'all_proxy'];

/**
 * A server on the loopback address that takes the requests of a check's builds in place of the
 * network. It answers each with success, so that a plugin which uploads lets the build go on.
 */
export class NetworkStandIn {
  readonly #hosts = new Set<string>();
  readonly #server = createServer((request, response) => {
    this.#note(request);
    const headers = { 'content-type': 'application/json', connection: 'close' };
    request.resume().on('end', () => response.writeHead(200, headers).end('{}'));
  }).on('connect', (request, socket) => {
    this.#note(request);
    socket.on('error', () => {}).end('HTTP/1.1 403 Forbidden\r\n\r\n');
  });

  async start(): Promise<this> {
    await once(this.#server.listen(0, '127.0.0.1').unref(), 'listening');
    return this;
  }

  /** `env` with what leads a build here. `home` is a temporary folder. */
  divert(env: NodeJS.ProcessEnv, home: string): NodeJS.ProcessEnv {
    const { port } = this.#server.address() as AddressInfo;
    const preload = `--require ${JSON.stringify(pathOf('check-offline'))}`;
    // For programs that are not Node.
    const proxies = [
      ...PROXY_VARIABLES.map((it) => [it, `http://127.0.0.1:${port}`]),
      ['no_proxy', ''],
    ];
    return {
      ...env,
      ...Object.fromEntries(
        proxies.flatMap(([name, value]) => [
          [name, value],
          [name!.toUpperCase(), value],
        ]),
      ),
      NODE_OPTIONS: `${env.NODE_OPTIONS ?? ''} ${preload}`.trim(),
      PLOADIN_STAND_IN: `${port}`,
      PLOADIN_OWN_PORTS: mkdtempSync(join(home, 'ports-')),
    };
  }

  /** Tells of the hosts that builds have tried to reach since the last call. */
  takeNotChecked(): NotChecked[] {
    const hosts = [...this.#hosts].sort().join(', ');
    this.#hosts.clear();
    const why = `The check kept the builds off the network, and gave them empty answers on behalf of ${hosts}. To let them connect, and upload, give --allow-network.`;
    return hosts ? [{ what: 'network', why }] : [];
  }

  #note({ headers }: IncomingMessage): void {
    this.#hosts.add(headers.host ?? 'an unnamed host');
  }
}
