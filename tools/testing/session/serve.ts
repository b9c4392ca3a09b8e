import { describe } from '../../../core/helpers/errors';
import { loadBundler } from '../bundlers/find';
import type { KitBundler } from '../bundlers/types';
import { Observer } from '../observe/observer';
import { Builder } from './builder';
import type { Call, Reply, Start } from './messages';
import type { Plan } from './plan';
import type { Setup } from './setup';

const HEARTBEAT_MS = 1000;
/** Less processor time than this between two beats is waiting, not work. */
const WORK_MICROSECONDS = 30_000;

/** `origin` is the working directory of the process that asks. */
type LoadConfig = (bundler: KitBundler, plan: Plan, origin: string) => Promise<Setup>;

/** Makes this process do what a `RemoteBuilder` asks. */
export function serve(loadConfig: LoadConfig): void {
  const observer = new Observer();
  const send = process.send!.bind(process) as (reply: Reply) => void;
  // A bundler's command has no parent to talk to, and some plugins look.
  delete process.send;
  const fail = (error: unknown): void => {
    const { message = describe(error), stack } = Object(error) as Partial<Error>;
    send({ kind: 'threw', message: typeof error === 'string' ? error : String(message), stack });
  };

  process.once('message', ({ bundler: path, origin }: Start) => {
    // At once, since the process may have been started ahead of its turn.
    const loading = loadBundler(path);
    loading.catch(() => {});
    const builder = new Builder(
      () => loading,
      (bundler, plan) => loadConfig(bundler, plan, origin),
      observer,
    );
    process.on('message', async ({ method, argument }: Call) => {
      // Without the channel, Node notices when a build has nothing left to wait for. Bun 1.5
      // has no such method.
      process.channel?.unref?.();
      try {
        send({ kind: 'done', value: await builder[method](argument as never) });
      } catch (error) {
        fail(error);
      }
      process.channel?.ref?.();
    });
  });
  process.on('beforeExit', () => send({ kind: 'idle' }));
  // The kit was killed before it could end this process and those that plugins started.
  process.on('disconnect', () =>
    process.kill(process.platform === 'win32' ? process.pid : 0, 'SIGKILL'),
  );
  beat(() => send({ kind: 'working' }));
}

function beat(tell: () => void): void {
  let last = 0;
  setInterval(() => {
    const { user, system } = process.cpuUsage();
    const hasHelpers = process.getActiveResourcesInfo().includes('ProcessWrap');
    if (user + system - last > WORK_MICROSECONDS || hasHelpers) tell();
    last = user + system;
  }, HEARTBEAT_MS).unref();
}
