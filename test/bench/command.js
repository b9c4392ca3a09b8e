// What ploadin check takes on a sound project, beside one clean build by the bundler's command.
import { execFileSync } from 'node:child_process';
import { symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { userEnv } from '../support/processes.js';
import { inTurns } from './measure.js';
import { synthetic } from './work.js';

export function compareCheck(folder, bundler, rounds) {
  synthetic(folder, { modules: 2000 });
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'));
  writeFileSync(join(folder, 'package.json'), '{}');
  writeFileSync(
    join(folder, `${bundler}.config.js`),
    'module.exports = { mode: "development", devtool: false };',
  );
  const commands = {
    'clean build': [resolve('node_modules/.bin', bundler), 'build'],
    'ploadin check': [resolve('dist/cli.cjs'), 'check'],
  };
  return inTurns(Object.keys(commands), rounds, (variant) => {
    const start = performance.now();
    execFileSync(process.execPath, commands[variant], { cwd: folder, env: userEnv, stdio: 'pipe' });
    return { ms: performance.now() - start };
  });
}
