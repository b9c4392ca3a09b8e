// Reads and runs what a build has written.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { createContext, runInContext } from 'node:vm';
import { require } from '../matrix.js';

export function readOutput(folder) {
  const read = (name) => readFileSync(join(folder, name), 'utf8');
  const names = readdirSync(folder, { recursive: true })
    .filter((name) => statSync(join(folder, name)).isFile())
    .map((name) => name.replaceAll(sep, '/'));
  return { names, read, json: (name) => JSON.parse(read(name)) };
}

/** Runs scripts in one scope. `ran` is what they give to `note`, and `values` what they `report`. */
export async function runOutput(folder, scripts) {
  const outcome = { ran: [] };
  const globals = { note: (it) => outcome.ran.push(it), report: (it) => (outcome.values = it) };
  if (scripts[0].endsWith('.mjs')) {
    Object.assign(globalThis, globals);
    await require('./table/import.cjs')(pathToFileURL(join(folder, scripts[0])).href);
    for (const name in globals) delete globalThis[name];
    return outcome;
  }

  const text = (name) => readFileSync(join(folder, name), 'utf8');
  const load = (request) => {
    if (!request.startsWith('./')) return require(request);
    const exports = {};
    runInContext(`(exports) => { ${text(request)}\n}`, scope)(exports);
    return exports;
  };
  const document = { baseURI: 'http://localhost/', getElementsByTagName: () => [] };
  const scope = createContext({
    ...globals,
    require: load,
    module: {},
    document,
    URL,
    Worker: class {},
  });
  runInContext('self = globalThis', scope);
  for (const name of scripts) runInContext(text(name), scope);
  await setImmediate();
  return { ...outcome, scope };
}
