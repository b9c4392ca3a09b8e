import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'vitest';
import { writeFiles } from './files.js';
import { scratchFolder } from './scratch.js';

/** Writes the output of a build that has no errors. Returns the folder. */
export function writeOutput({ bytes, errors }) {
  expect(errors).toEqual([]);
  const folder = scratchFolder();
  writeFiles(folder, bytes);
  return folder;
}

/** Imports a file of a build whose output is ES modules. */
export function importOutput(result, file) {
  return import(pathToFileURL(join(writeOutput(result), file)).href);
}
