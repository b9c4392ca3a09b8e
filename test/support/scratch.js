import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** A folder that is removed after the test. A concurrent one passes its own `onTestFinished`. */
export function scratchFolder(afterTest = onTestFinished) {
  const folder = mkdtempSync(join(tmpdir(), 'ploadin-scratch-'));
  afterTest(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

export const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

export { untilQuiet } from './quiet.js';
