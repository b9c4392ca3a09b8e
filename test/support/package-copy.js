import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';
import { writeFiles } from './files.js';

const require = createRequire(import.meta.url);

const root = dirname(dirname(require.resolve('ploadin')));

/** The packed library, which scripts/ready.js makes. */
export const TARBALL = resolve('tmp/ploadin.tgz');

/** A folder for one test, from which the packages of this repository are found. */
export function folderAmongPackages() {
  const parent = join(root, 'tmp');
  mkdirSync(parent, { recursive: true });
  const folder = mkdtempSync(join(parent, 'test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** Installs the built package once more, in a folder of this name. `change` rewrites its code. */
export function copyOfPackageAt(name, change = (code) => code) {
  const folder = join(folderAmongPackages(), name);
  const scripts = readdirSync(join(root, 'dist'), { recursive: true })
    .filter((it) => it.endsWith('.cjs'))
    .map((it) => join('dist', it));
  const read = (file) => [file, change(readFileSync(join(root, file), 'utf8'))];
  writeFiles(folder, Object.fromEntries(['package.json', ...scripts].map(read)));
  return folder;
}

/** The exports of such a copy. */
export const copyOfPackage = (name) => require(join(copyOfPackageAt(name), 'dist', 'index.cjs'));
