// A copy of one of the apps, outside the repository, with the hosts' packages above it.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, vi } from 'vitest';
import { backdate } from '../support/backdate.js';
import { openWhenServed } from '../support/chromium.js';
import { freePort, userEnv } from '../support/processes.js';
import { scratchFolder } from '../support/scratch.js';

const PACKAGES = resolve('test/hosts/node_modules');
export const BUNDLERS = ['webpack', 'rspack'];
export const PATIENTLY = { timeout: 90_000, interval: 100 };

export class App {
  constructor(name, env) {
    const home = realpathSync(scratchFolder());
    cpSync('test/hosts/apps', home, { recursive: true });
    this.folder = join(home, name);
    writeFileSync(join(this.folder, 'package.json'), '{}');
    for (const path of readdirSync(home, { recursive: true })) backdate(join(home, path));
    symlinkSync(PACKAGES, join(home, 'node_modules'));
    const PATH = join(PACKAGES, '.bin') + delimiter + process.env.PATH;
    this.options = {
      cwd: this.folder,
      env: { ...userEnv, PATH, NEXT_TELEMETRY_DISABLED: '1', NO_COLOR: '1', ...env },
    };
  }

  read(path) {
    return readFileSync(join(this.folder, path), 'utf8');
  }

  write(path, text) {
    writeFileSync(join(this.folder, path), text);
  }

  /** In one write, since a quick watcher would otherwise build the file while it is empty. */
  edit(path, from, to) {
    const old = this.read(path);
    writeFileSync(join(this.folder, path), old.replace(from, to).padEnd(old.length), {
      flag: 'r+',
    });
  }

  async build(command) {
    const [program, ...args] = command.split(' ');
    const { stdout } = await promisify(execFile)(program, args, this.options).catch((error) => {
      throw new Error(error.message + error.stdout);
    });
    return stdout;
  }

  /** Builds cold and then warm, and calls `check` after each. */
  async buildTwice(command, check, { mostWarmRuns = 0 } = {}) {
    for (const isWarm of [false, true]) {
      const stdout = await this.build(command);
      const runs = stdout.match(/(?<=has run )\d+/g).reduce((sum, it) => sum + Number(it), 0);
      expect(runs <= mostWarmRuns, stdout).toBe(isWarm);
      await check();
    }
  }

  /** Starts a server on the loopback address and opens its page. Gives what stops it. */
  async serve(command, page) {
    const port = await freePort();
    const [program, ...args] = command
      .replace('HOST', '127.0.0.1')
      .replace('PORT', port)
      .split(' ');
    const server = spawn(program, args, { ...this.options, detached: true });
    let printed = '';
    for (const stream of [server.stdout, server.stderr]) stream.on('data', (it) => (printed += it));
    const ended = once(server, 'exit');
    const stop = async (signal = 'SIGINT') => {
      if (server.exitCode === null && !server.signalCode) process.kill(-server.pid, signal);
      await ended;
    };
    onTestFinished(async ({ task }) => {
      if (task.result?.state === 'fail') console.log(printed);
      await stop('SIGKILL');
    });
    const opened = openWhenServed(page, `http://127.0.0.1:${port}/`, PATIENTLY);
    expect(await Promise.race([opened.then(() => 'open'), ended]), printed).toBe('open');
    return async (signal) => {
      await page.goto('about:blank');
      await stop(signal);
    };
  }

  /** Opens a built page, with its files answered from the disk. */
  async open(page, path = 'index.html') {
    await page.unrouteAll();
    await page.route('**/*', (route) => {
      const file = join(this.folder, 'dist', new URL(route.request().url()).pathname);
      return existsSync(file) ? route.fulfill({ path: file }) : route.abort();
    });
    await page.goto(`http://localhost/${path}`);
  }
}

const COLORS = { 'rgb(255, 0, 0)': 'red', 'rgb(0, 0, 255)': 'blue', 'rgb(0, 128, 0)': 'green' };

/** Waits until the title has this text, and the title and the button have these colours. */
export function expectTones(page, text, colors = ['red', 'blue']) {
  const colorOf = (tag) => page.$eval(tag, (it) => globalThis.getComputedStyle(it).color);
  return vi.waitFor(
    async () => {
      const seen = [
        await page.$eval('h1', (it) => it.textContent),
        COLORS[await colorOf('h1')],
        COLORS[await colorOf('button')],
      ];
      expect(seen).toEqual([text, ...colors]);
    },
    { ...PATIENTLY, timeout: 30_000 },
  );
}
