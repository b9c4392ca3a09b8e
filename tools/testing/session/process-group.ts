import type { ChildProcess, SpawnOptions } from 'node:child_process';
import { stripVTControlCharacters } from 'node:util';
import { scratchIn } from '../workspace/temporary';

const KEPT_CHARACTERS = 4000;

const running = new Set<ProcessGroup>();
const killAll = (): void => running.forEach((it) => void it.kill());

/** How to start a process that builds the project in `folder`. `home` is a temporary folder. */
export function optionsFor(folder: string, home: string, env: NodeJS.ProcessEnv): SpawnOptions {
  const temporary = scratchIn(home);
  return {
    cwd: folder,
    env: { ...env, TMPDIR: temporary, TEMP: temporary, PWD: folder },
    // A group of its own, so that what it starts can be ended with it.
    detached: process.platform !== 'win32',
  };
}

/** A process and those that it starts. None of them outlasts this process. */
export class ProcessGroup {
  /** Says how the process has ended, such as `with exit code 1`. */
  readonly ended: Promise<string>;
  #printed = '';

  /** `killFamily` ends what the process has started, on a system that has no groups. */
  constructor(
    readonly child: ChildProcess,
    private readonly killFamily?: (pid: number) => void,
  ) {
    // Before the temporary folders are erased.
    if (running.size === 0) process.prependListener('exit', killAll);
    running.add(this);
    for (const stream of [child.stdout!, child.stderr!]) {
      stream.on('data', (text: Buffer) => {
        this.#printed = (this.#printed + text.toString()).slice(-KEPT_CHARACTERS);
      });
    }
    this.ended = new Promise((resolve) => {
      child.on('error', ({ message }) => {
        // A message that could not be sent is an error too, and the process then closes by itself.
        if (!child.pid || message.startsWith('spawn')) resolve(`at once: ${message}`);
      });
      // Its pipes stay open while a process that it started lives.
      child.on('exit', () => void this.kill());
      child.on('close', (code, signal) =>
        resolve(signal ? `by ${signal}` : `with exit code ${code}`),
      );
    });
  }

  /** A sentence with the end of its output, if it has printed anything. */
  get lastWords(): string {
    const printed = stripVTControlCharacters(this.#printed).trim();
    return printed && ` It last printed:\n${printed}`;
  }

  async kill(): Promise<void> {
    const { child } = this;
    if (running.delete(this)) {
      if (running.size === 0) process.off('exit', killAll);
      this.holdThisProcess(true);
      try {
        process.kill(-child.pid!, 'SIGKILL');
      } catch {
        if (child.pid && child.exitCode === null) this.killFamily?.(child.pid);
        child.kill('SIGKILL');
      }
      // One that left the group may hold the pipes for ever.
      setTimeout(() => child.stdio.forEach((pipe) => pipe?.destroy()), 1000).unref();
    }
    await this.ended;
  }

  /** Says whether this process must wait for the group before it exits. */
  holdThisProcess(holds: boolean): void {
    const { stdout, stderr, channel } = this.child;
    for (const handle of [this.child, channel, stdout, stderr] as ChildProcess['channel'][]) {
      // The channel of Bun 1.5 has neither.
      handle?.[holds ? 'ref' : 'unref']?.();
    }
  }
}
