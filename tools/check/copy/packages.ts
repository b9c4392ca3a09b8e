import { existsSync, mkdirSync, readdirSync, realpathSync, statSync, symlinkSync } from 'node:fs';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { staysInProject } from '../../testing/workspace/temporary';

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
  if (statSync(target).isDirectory()) symlinkSync(target, path, 'junction');
  // A link to a file needs Developer Mode there.
  else if (process.platform === 'win32') copyFileSync(target, path);
  else symlinkSync(target, path);
}

/** `git` is a folder, or a file that names one. In the copy, such a file stands for either. */
export function linkRepository(git: string, path: string): void {
  if (statSync(git).isDirectory() && !staysInProject()) return link(git, path);
  const named = statSync(git).isFile()
    ? readFileSync(git, 'utf8').replace('gitdir:', '').trim()
    : git;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `gitdir: ${resolve(dirname(git), named)}\n`);
}

/** Tools keep what they generate under names with a dot, and so do these package managers. */
function isCache(name: string): boolean {
  return !['.bin', '.pnpm', '.store', '.prisma'].includes(name);
}
