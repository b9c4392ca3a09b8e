// node scripts/ready.js [start | test | all]
// Installs the packages that a command needs, and builds the library if a source file is newer.
// For "all" it also packs the library, as tmp/ploadin.tgz.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, statSync } from 'node:fs';
import { join } from 'node:path';

const WORKSPACES = {
  start: [],
  test: ['scripts/packages/test'],
  all: ['scripts/packages/test', 'scripts/packages/all'],
};
const [, , command = 'all'] = process.argv;
const workspaces = WORKSPACES[command];

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Says what is going on, and shows the command's own output only if it fails. */
function run(doing, line, env) {
  console.log(`${doing}…`);
  const options = { shell: true, encoding: 'utf8', env: { ...process.env, ...env } };
  const { status, stdout, stderr, error } = spawnSync(line, options);
  if (status === 0) return stdout;
  console.error(`${stdout ?? ''}${stderr ?? ''}${error?.message ?? ''}\n"${line}" has failed.`);
  process.exit(status ?? 1);
}

const needed = ['.', ...workspaces].flatMap((folder) => {
  const { dependencies, devDependencies } = JSON.parse(readFileSync(join(folder, 'package.json')));
  return Object.keys({ ...dependencies, ...devDependencies });
});
const isInstalled =
  modified('node_modules/.package-lock.json') >= modified('package-lock.json') &&
  needed.every((name) => existsSync(join('node_modules', name)));
if (!isInstalled) {
  const scope = workspaces.map((it) => `--workspace=${it}`).join(' ') || '--workspaces=false';
  const flags =
    '--include=dev --ignore-scripts --no-audit --no-fund --prefer-offline --loglevel=error';
  run('Installing packages', `npm ci ${scope} --include-workspace-root ${flags}`);
}

// Declarations take most of a build's time, and only the package's own tests read them.
const needsTypes = command === 'all';
const built = modified(needsTypes ? 'dist/index.d.mts' : 'dist/index.mjs');
const sources = ['core', 'adapters', 'tools']
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => join(folder, file)))
  .concat('build.config.ts', 'package.json');
if (sources.some((file) => modified(file) > built)) {
  run('Building the library', 'npm run -s build', { WITHOUT_TYPES: needsTypes ? '' : '1' });
}

if (command === 'all' && modified('tmp/ploadin.tgz') < modified('dist/index.mjs')) {
  mkdirSync('tmp', { recursive: true });
  const printed = run('Packing the library', 'npm pack --ignore-scripts --pack-destination tmp');
  renameSync(join('tmp', printed.trim().split('\n').at(-1)), 'tmp/ploadin.tgz');
}
