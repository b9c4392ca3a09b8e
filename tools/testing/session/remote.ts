import { fork, type ChildProcess } from 'node:child_process';
import { stripVTControlCharacters } from 'node:util';
import { platform } from '../../../core/compiler/adapter';
import { scratchIn } from '../workspace/temporary';
import type { Changes } from '../workspace/workspace';
import type { Builds } from './builder';
import type { Call, Reply, Start } from './messages';
import type { Outcome } from './outcome';
import type { Plan } from './plan';
import type { ListedPlugin } from './plugins';

const KEPT_CHARACTERS = 2000;

const running = new Set<RemoteBuilder>();
const killAll = (): void => running.forEach((it) => void it.kill());

/** A compiler in a process of its own, whose working directory is the project's folder. */
export class RemoteBuilder implements Builds {
  /** Called at each sign that the process is working. */
  onWork = (): void => {};
  /** Called if the process waits for nothing, with a call still open. */
  onIdle = (): void => {};
  readonly #child: ChildProcess;
  readonly #exited: Promise<void>;
  #call: { resolve(value: never): void; reject(error: Error): void } | undefined;
  #death: Error | undefined;
  #printed = '';

  constructor(bundler: string, { config, folder }: Pick<Plan, 'config' | 'folder'>, home: string) {
    const temporary = scratchIn(home);
    const own = 'own' in config ? config : undefined;
    const env = {
      ...(own?.env ?? process.env),
      TMPDIR: temporary,
      TEMP: temporary,
      PWD: folder,
    };
    const child = (this.#child = fork(platform.pathOf('compiler-process'), {
      cwd: folder,
      env,
      execArgv: [],
      serialization: 'advanced',
      stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
      // A group of its own, so that what plugins start can be ended with it.
      detached: process.platform !== 'win32',
    }));
    // Before the temporary folders are erased.
    if (running.size === 0) process.prependListener('exit', killAll);
    running.add(this);

    for (const name of ['stdout', 'stderr'] as const) {
      child[name]!.on('data', (text: Buffer) => {
        this.#printed = (this.#printed + text.toString()).slice(-KEPT_CHARACTERS);
        if (!own) process[name].write(text);
      });
    }
    child.on('message', (reply: Reply) => this.#receive(reply));
    this.#exited = new Promise((resolve) => {
      const end = (how: string): void => {
        const printed = stripVTControlCharacters(this.#printed).trim();
        const last = printed && ` It last printed:\n${printed}`;
        this.#death ??= new Error(`The build's process ended ${how}.${last}`);
        this.#call?.reject(this.#death);
        resolve();
      };
      child.on('error', ({ message }) => child.pid ?? end(`at once: ${message}`));
      // Its pipes stay open while a process that it started lives.
      child.on('exit', () => void this.kill());
      child.on('close', (code, signal) => end(signal ? `by ${signal}` : `with exit code ${code}`));
    });
    child.send({ bundler, origin: process.cwd() } satisfies Start);
    this.#holdThisProcess(false);
  }

  load = (argument: Plan): Promise<ListedPlugin[]> => this.#ask({ method: 'load', argument });
  build = (): Promise<Outcome> => this.#ask({ method: 'build' });
  idle = (): Promise<void> => this.#ask({ method: 'idle' });
  follow = (argument: Changes): Promise<Outcome | undefined> =>
    this.#ask({ method: 'follow', argument });
  close = async (): Promise<void> => (this.#death ? undefined : this.#ask({ method: 'close' }));

  kill(): Promise<void> {
    if (!running.delete(this)) return this.#exited;
    if (running.size === 0) process.off('exit', killAll);
    this.#holdThisProcess(true);
    try {
      process.kill(-this.#child.pid!, 'SIGKILL');
    } catch {
      this.#child.kill('SIGKILL');
    }
    // One that left the group may hold the pipes for ever.
    setTimeout(() => this.#child.stdio.forEach((pipe) => pipe?.destroy()), 1000).unref();
    return this.#exited;
  }

  #ask<Value>(call: Call): Promise<Value> {
    if (this.#death) return Promise.reject(this.#death);
    return new Promise((resolve, reject) => {
      this.#call = { resolve, reject };
      this.#child.send(call);
    });
  }

  #receive(reply: Reply): void {
    if (reply.kind === 'done') this.#call?.resolve(withBuffers(reply.value) as never);
    else if (reply.kind === 'threw') {
      this.#call?.reject(Object.assign(new Error(reply.message), { stack: reply.stack }));
    } else if (reply.kind === 'idle') this.onIdle();
    else this.onWork();
  }

  /** A project that is never closed must not keep a test from ending. */
  #holdThisProcess(holds: boolean): void {
    const { stdout, stderr, channel } = this.#child;
    for (const handle of [this.#child, channel, stdout, stderr] as ChildProcess['channel'][]) {
      // The channel of Bun 1.5 has neither.
      handle?.[holds ? 'ref' : 'unref']?.();
    }
  }
}

/** Bun 1.3 delivers a Buffer from another process as a plain Uint8Array. Changes the value. */
function withBuffers(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Buffer.isBuffer(value)) return value;
  if (value instanceof Uint8Array) return Buffer.from(value.buffer, value.byteOffset, value.length);
  if (value instanceof Map) for (const [key, item] of value) value.set(key, withBuffers(item));
  else for (const [key, item] of Object.entries(value)) Reflect.set(value, key, withBuffers(item));
  return value;
}
