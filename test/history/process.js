// A project's folder, and the process that builds it.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, realpathSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ownFilesIn } from '../support/cache-files.js';
import { PLUGIN_FILE } from './histories.js';

const DAMAGES = {
  deleted: (file) => rmSync(file),
  'cut off': (file) => truncateSync(file, statSync(file).size >> 1),
};

export function changesBetween(before, after) {
  const names = Object.keys({ ...before, ...after }).filter((name) => before[name] !== after[name]);
  return Object.fromEntries(names.map((name) => [name, after[name] ?? null]));
}

export class Subject {
  folder = realpathSync(mkdtempSync(join(tmpdir(), 'ploadin-history-')));
  #job;
  #files = {};
  #hasStarted = false;
  #child;
  #exit;

  constructor(bundler, setting) {
    this.#job = JSON.stringify({ bundler, folder: this.folder, setting });
  }

  /** Gives `{ assets, errors }`, or `{ death }` if the process ends. */
  async build({ files, key, choices, isRestart, damage }) {
    if (isRestart) await this.#stop();
    for (const file of damage && this.#hasStarted ? ownFilesIn(this.folder) : [])
      DAMAGES[damage](file);
    if (!this.#child) this.#start(choices);
    this.#child.send({ key, choices, changes: changesBetween(this.#files, (this.#files = files)) });
    return (await Promise.race([once(this.#child, 'message'), this.#exit]))[0];
  }

  async close() {
    await this.#stop();
    rmSync(this.folder, { recursive: true, force: true });
  }

  #start({ code }) {
    this.#hasStarted = true;
    writeFileSync(join(this.folder, PLUGIN_FILE), `module.exports = (make) => make('${code}');`);
    const options = { stdio: ['ignore', 'ignore', 'pipe', 'ipc'], execArgv: [] };
    this.#child = fork(new URL('subject.js', import.meta.url), [this.#job], options);
    let printed = '';
    this.#child.stderr.on('data', (text) => (printed += text));
    this.#exit = once(this.#child, 'exit').then(([code, signal]) => [
      { death: `The process ended with ${code ?? signal}.\n${printed}` },
    ]);
  }

  async #stop() {
    if (this.#child?.connected) this.#child.disconnect();
    await this.#exit;
    this.#child = undefined;
  }
}
