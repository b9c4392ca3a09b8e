// A project in a scratch folder, in which `ploadin check` runs as a program.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { lstatSync, readdirSync, readFileSync, realpathSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect } from 'vitest';
import { writeFiles } from './files.js';
import { userEnv } from './processes.js';
import { scratchFolder } from './scratch.js';

export const CLI = resolve('dist/cli.cjs');
export const FAULTY = `require(${JSON.stringify(resolve('test/support/faulty.cjs'))})`;
/** Holds its thread for ever, as an endless loop would, but leaves the processor to other tests. */
export const BLOCK = 'Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);';
export const ONLY_BUILD = ['--skip', 'repeatable,warm-cache,watch'];
export const SOURCES = {
  'package.json': '{}',
  'src/index.js': 'import "./a.js"; import("./b.js");',
  'src/a.js': 'console.log("@a");',
  'src/b.js': 'console.log("@b");',
};

/** What standard error has when nothing is wrong: a line for each step. */
export const ONLY_STEPS = expect.stringMatching(/^(\d+ s {2}.*\n)+$/);

export class Site {
  home = realpathSync(scratchFolder());
  folder = join(this.home, 'app');
  temporary = scratchFolder();

  /** `files` can be a function of the site. Names may lead to the folders beside the project. */
  constructor(files, { sources = SOURCES, packages = 'node_modules' } = {}) {
    writeFiles(this.folder, { ...sources, ...(typeof files === 'function' ? files(this) : files) });
    symlinkSync(resolve(packages), join(this.home, 'node_modules'));
  }

  start(args, env, [program, ...before] = [process.execPath, CLI]) {
    const options = { cwd: this.folder, env: { ...userEnv, TMPDIR: this.temporary, ...env } };
    const child = spawn(program, [...before, ...args], options);
    const printed = { stdout: '', stderr: '' };
    for (const name in printed) child[name].on('data', (text) => (printed[name] += text));
    return { child, ended: once(child, 'close').then(([code]) => ({ code, ...printed })) };
  }

  async check(...args) {
    const result = await this.start(['check', ...args]).ended;
    expect(readdirSync(this.temporary)).toEqual([]);
    return result;
  }

  /** The JSON report, with the exit code. `env` has more environment variables. */
  async report(args = [], env = {}) {
    const { code, stdout } = await this.start(['check', '--json', ...args], env).ended;
    expect(readdirSync(this.temporary)).toEqual([]);
    return { code, ...JSON.parse(stdout) };
  }

  /** Every file and folder, with its time and content. */
  snapshot(folder = this.home) {
    return readdirSync(folder).flatMap((name) => {
      const path = join(folder, name);
      const stats = lstatSync(path);
      const entry = [path, stats.mtimeMs, stats.isFile() && readFileSync(path, 'utf8')];
      return [entry, ...(stats.isDirectory() ? this.snapshot(path) : [])];
    });
  }
}

export function isRunning(pid) {
  try {
    // One that has ended may stay listed until it is reaped.
    return !execFileSync('ps', ['-o', 'stat=', '-p', pid], { encoding: 'utf8' }).startsWith('Z');
  } catch {
    return false;
  }
}
