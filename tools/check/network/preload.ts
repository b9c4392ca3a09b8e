/** Is loaded into each Node process of a check's builds, and leads its connections to the stand-in. */
import dgram from 'node:dgram';
import { existsSync, writeFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import net from 'node:net';
import { join } from 'node:path';
import tls from 'node:tls';

interface Address {
  readonly host?: string;
  readonly port?: number | string;
  readonly path?: string | null;
}

const { PLOADIN_STAND_IN: standIn, PLOADIN_OWN_PORTS: ownPorts = '' } = process.env;
const LOOPBACK = /^(localhost|127\.[\d.]+|::1?|0\.0\.0\.0)$/;

/** A build may talk to its own servers, as one that prerenders pages does. */
function staysInBuild({ host = 'localhost', port, path }: Address): boolean {
  // Turbopack listens in native code, and gives the port to its Node processes as their argument.
  const isOfParent = Boolean(process.env.TURBOPACK) && process.argv[2] === `${port}`;
  return (
    Boolean(path) || (LOOPBACK.test(host) && (isOfParent || existsSync(join(ownPorts, `${port}`))))
  );
}

/** Of the arguments of any `connect`. Node passes its own as one list. */
function read(given: unknown[]): [Address, (() => void)[]] {
  const all = given.flat();
  const [first, second] = all;
  const callbacks = all.filter((it): it is () => void => typeof it === 'function');
  if (typeof first === 'object') return [first as Address, callbacks];
  if (Number.isNaN(Number(first))) return [{ path: String(first) }, callbacks];
  return [
    { port: Number(first), host: typeof second === 'string' ? second : undefined },
    callbacks,
  ];
}

function divert(port: number): void {
  const { connect } = net.Socket.prototype;
  net.Socket.prototype.connect = function (this: net.Socket, ...given: unknown[]) {
    const [address, callbacks] = read(given);
    const used = staysInBuild(address) ? given : [{ host: '127.0.0.1', port }, ...callbacks];
    return Reflect.apply(connect, this, used) as net.Socket;
  };

  // The stand-in has no certificate, so it gets the request as plain text.
  const connectSecurely = tls.connect;
  tls.connect = (...given: unknown[]) => {
    const [address, callbacks] = read(given);
    if (staysInBuild(address)) return Reflect.apply(connectSecurely, tls, given) as tls.TLSSocket;
    const socket = net.connect(port, '127.0.0.1', () => socket.emit('secureConnect'));
    for (const callback of callbacks) socket.once('secureConnect', callback);
    return Object.assign(socket, { authorized: true, encrypted: true }) as tls.TLSSocket;
  };

  const { listen } = net.Server.prototype;
  net.Server.prototype.listen = function (this: net.Server, ...given: unknown[]) {
    this.prependOnceListener('listening', () => {
      const address = this.address();
      if (typeof address === 'object' && address)
        writeFileSync(join(ownPorts, `${address.port}`), '');
    });
    return Reflect.apply(listen, this, given) as net.Server;
  };

  dgram.Socket.prototype.send = (...given: unknown[]) => {
    const callback = given.at(-1);
    if (typeof callback === 'function') process.nextTick(callback, null, 0);
  };
  syncBuiltinESMExports();
}

if (standIn) divert(Number(standIn));
