import { cpSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';

const require = createRequire(import.meta.url);

/** Installs the built package once more, in a folder of this name, and gives its exports. */
export function copyOfPackage(name) {
  const root = dirname(dirname(require.resolve('ploadin')));
  // Below the project's packages, so that the copy finds its dependencies.
  const parent = join(root, 'node_modules', '.cache');
  mkdirSync(parent, { recursive: true });
  const own = mkdtempSync(join(parent, 'copy-'));
  onTestFinished(() => rmSync(own, { recursive: true, force: true }));
  for (const part of ['dist', 'package.json'])
    cpSync(join(root, part), join(own, name, part), { recursive: true });
  return require(join(own, name, 'dist', 'index.cjs'));
}
