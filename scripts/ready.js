// Installs what is missing and builds the library if a source file is newer than the build.
import { execSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const run = (command) => execSync(command, { stdio: 'inherit' });

const { dependencies, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const isInstalled =
  modified('node_modules/.package-lock.json') >= modified('package-lock.json') &&
  Object.keys({ ...dependencies, ...devDependencies }).every((name) =>
    existsSync(join('node_modules', name)),
  );
if (!isInstalled) run('npm ci --include=dev --ignore-scripts --loglevel=error');

const sources = ['core', 'adapters']
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => join(folder, file)))
  .concat('build.config.ts', 'package.json');
if (sources.some((file) => modified(file) > modified('dist/index.mjs'))) run('npm run -s build');
