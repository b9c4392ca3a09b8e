// Programs that some tests need, kept in the user's cache folder.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

export const CACHE = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'ploadin');

/** Ends the process, saying what to install, unless all these programs are there. */
export function requirePrograms(sources) {
  const missing = Object.entries(sources).filter(([name]) => spawnSync(name, ['--version']).error);
  for (const [name, source] of missing) console.error(`"${name}" is missing. Install ${source}.`);
  if (missing.length > 0) process.exit(1);
}

/** Installs a package of conda-forge once, and gives its folder. */
export function fromCondaForge(spec, platform) {
  const folder = join(CACHE, `${spec}-${platform ?? 'native'}`.replace(/[^\w.-]/g, '-'));
  const done = join(folder, 'installed');
  if (existsSync(done)) return folder;
  requirePrograms({ micromamba: 'it from conda-forge' });
  const flags = ['--yes', '--quiet', '--override-channels', '--channel', 'conda-forge'];
  const place = ['--prefix', folder, '--root-prefix', join(CACHE, 'conda')];
  const target = platform ? ['--platform', platform] : [];
  execFileSync('micromamba', ['create', ...flags, ...place, ...target, spec], { stdio: 'inherit' });
  mkdirSync(done);
  return folder;
}
