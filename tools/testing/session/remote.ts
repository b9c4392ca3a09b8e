import { fork } from 'node:child_process';
import { pathOf } from '../../../adapters/shared/own-files';
import type { Changes } from '../workspace/workspace';
import type { Builds } from './builder';
import type { Call, Reply, Start } from './messages';
import type { Outcome } from './outcome';
import type { Plan } from './plan';
import { optionsFor, ProcessGroup } from './process-group';
import type { Loaded } from './setup';

/** A compiler in a process of its own, whose working directory is the project's folder. */
export class RemoteBuilder implements Builds {
  /** Called at each sign that the process is working. */
  onWork = (): void => {};
  /** Called if the process waits for nothing, with a call still open. */
  onIdle = (): void => {};
  readonly #group: ProcessGroup;
  #call: { resolve(value: never): void; reject(error: Error): void } | undefined;
  #death: Error | undefined;

  constructor(bundler: string, { config, folder }: Pick<Plan, 'config' | 'folder'>, home: string) {
    const own = 'own' in config ? config : undefined;
    const child = fork(own?.program ?? pathOf('testing-process'), {
      ...optionsFor(folder, home, own?.env ?? process.env),
      execArgv: [],
      serialization: 'advanced',
      stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
    });
    const group = (this.#group = new ProcessGroup(child));
    for (const name of own ? [] : (['stdout', 'stderr'] as const))
      child[name]!.on('data', (text: Buffer) => process[name].write(text));
    child.on('message', (reply: Reply) => this.#receive(reply));
    void group.ended.then((how) => {
      this.#death = new Error(`The build's process ended ${how}.${group.lastWords}`);
      this.#call?.reject(this.#death);
    });
    child.send({ bundler, origin: process.cwd() } satisfies Start);
    // A project that is never closed must not keep a test from ending.
    group.holdThisProcess(false);
  }

  load = (argument: Plan): Promise<Loaded> => this.#ask({ method: 'load', argument });
  build = (): Promise<Outcome> => this.#ask({ method: 'build' });
  idle = (): Promise<void> => this.#ask({ method: 'idle' });
  follow = (argument: Changes): Promise<Outcome | undefined> =>
    this.#ask({ method: 'follow', argument });
  close = async (): Promise<void> => (this.#death ? undefined : this.#ask({ method: 'close' }));

  kill(): Promise<void> {
    return this.#group.kill();
  }

  #ask<Value>(call: Call): Promise<Value> {
    if (this.#death) return Promise.reject(this.#death);
    return new Promise((resolve, reject) => {
      this.#call = { resolve, reject };
      this.#group.child.send(call);
    });
  }

  #receive(reply: Reply): void {
    if (reply.kind === 'done') this.#call?.resolve(withBuffers(reply.value) as never);
    else if (reply.kind === 'threw') {
      this.#call?.reject(Object.assign(new Error(reply.message), { stack: reply.stack }));
    } else if (reply.kind === 'idle') this.onIdle();
    else this.onWork();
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
