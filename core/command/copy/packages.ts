import { existsSync, mkdirSync, readdirSync, realpathSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';

/**
 * Makes a `node_modules` with a link to each package, so that caches which are written into it are
 * the copy's own. `placeOf` says where a package that lies elsewhere is to be found.
 */
export function linkPackages(from: string, to: string, placeOf: (real: string) => string): void {
  mkdirSync(to, { recursive: true });
  for (const name of readdirSync(from)) {
    const path = join(from, name);
    if ((name.startsWith('.') && isCache(name)) || !existsSync(path)) continue;
    if (name.startsWith('@')) linkPackages(path, join(to, name), placeOf);
    else link(placeOf(realpathSync(path)), join(to, name));
  }
}

export function link(target: string, path: string): void {
  symlinkSync(target, path, statSync(target).isDirectory() ? 'junction' : 'file');
}

/** Tools keep what they generate under names with a dot, and so do these package managers. */
function isCache(name: string): boolean {
  return !['.bin', '.pnpm', '.store', '.prisma'].includes(name);
}
