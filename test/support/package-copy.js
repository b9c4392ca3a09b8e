import { cpSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';

const require = createRequire(import.meta.url);

const root = dirname(dirname(require.resolve('ploadin')));

/** A folder for one test, from which the packages of this repository are found. */
export function folderAmongPackages() {
  const parent = join(root, 'tmp');
  mkdirSync(parent, { recursive: true });
  const folder = mkdtempSync(join(parent, 'test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** Installs the built package once more, in a folder of this name, and gives its exports. */
export function copyOfPackage(name) {
  const folder = join(folderAmongPackages(), name);
  // Without a filter, Node 22 on Windows garbles letters beyond ASCII.
  const filter = () => true;
  for (const part of ['dist', 'package.json'])
    cpSync(join(root, part), join(folder, part), { recursive: true, filter });
  return require(join(folder, 'dist', 'index.cjs'));
}
