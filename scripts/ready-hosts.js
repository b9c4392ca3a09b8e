// node scripts/ready-hosts.js [frameworks]
// Installs the packages of test/hosts, and the library there from its tarball. With "frameworks", it
// installs those of test/frameworks too.
import { execSync } from 'node:child_process';
import { rmSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';

const HOSTS = 'test/hosts';
const TARBALL = 'tmp/ploadin.tgz';
const FLAGS =
  '--include=dev --ignore-scripts --no-audit --no-fund --prefer-offline --loglevel=error';
const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
// Told where, since `npm run` tells its children of this package's folder.
const npm = (command, cwd = HOSTS) =>
  execSync(`npm ${command} --prefix . ${FLAGS}`, { cwd, stdio: 'inherit' });

for (const folder of process.argv.includes('frameworks') ? [HOSTS, 'test/frameworks'] : [HOSTS]) {
  const installed = modified(join(folder, 'node_modules/.package-lock.json'));
  if (installed < modified(join(folder, 'package-lock.json'))) npm('ci', folder);
}

const library = join(HOSTS, 'node_modules/ploadin');
if (modified(library) < modified(TARBALL)) {
  rmSync(library, { recursive: true, force: true });
  npm(`install --no-save "${resolve(TARBALL)}"`);
}
