import { describe, problem } from '../../../core/helpers/errors';
import type { Config, KitBundler } from '../bundlers/types';
import { KIT } from '../options';
import type { ConfigFactory } from '../types';
import { Builder } from './builder';
import { createConfig } from './config';
import { loadDefault } from './load-module';
import type { Call, Reply, Start } from './messages';
import type { Plan } from './plan';

const HEARTBEAT_MS = 1000;
/** Less processor time than this between two beats is waiting, not work. */
const WORK_MICROSECONDS = 30_000;

interface Loaders {
  bundler(path: string): Promise<KitBundler>;
  ownConfig(own: never, bundler: KitBundler, plan: Plan): Promise<Config | Config[]>;
}

/** Makes this process do what a `RemoteBuilder` asks. */
export function serve(load: Loaders): void {
  const send = process.send!.bind(process) as (reply: Reply) => void;
  // A bundler's command has no parent to talk to, and some plugins look.
  delete process.send;
  const fail = (error: unknown): void => {
    const { message = describe(error), stack } = Object(error) as Partial<Error>;
    send({ kind: 'threw', message: typeof error === 'string' ? error : String(message), stack });
  };

  process.once('message', ({ bundler: path, origin }: Start) => {
    // At once, since the process may have been started ahead of its turn.
    const loading = load.bundler(path);
    loading.catch(() => {});
    const builder = new Builder(
      () => loading,
      async (bundler, plan) => {
        const { config, folder } = plan;
        if ('own' in config) return load.ownConfig(config.own as never, bundler, plan);
        return createConfig(bundler, await factoryIn(config as { module: string }), folder, origin);
      },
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

async function factoryIn({ module }: { module: string }): Promise<ConfigFactory> {
  const factory = await loadDefault(module);
  if (typeof factory === 'function') return factory as ConfigFactory;
  const remedy = 'Export a function that returns a configuration, as the default.';
  throw problem(KIT, `${module} exports ${describe(factory)}. ${remedy}`);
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
