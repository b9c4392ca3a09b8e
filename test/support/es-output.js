import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'vitest';
import { scratchFolder } from './scratch.js';

/** Imports a file of a build whose output is ES modules. */
export function importOutput({ bytes, errors }, file) {
  expect(errors).toEqual([]);
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(bytes)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return import(pathToFileURL(join(folder, file)).href);
}
