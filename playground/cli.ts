import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const COMMANDS = {
  webpack: path('../node_modules/webpack-cli/bin/cli.js'),
  rspack: path('../node_modules/@rspack/cli/bin/rspack.js'),
};

export const BUNDLERS = Object.keys(COMMANDS);

/** Node's arguments for a bundler's own command, such as `build`, on the site. */
export function commandFor(bundler, command, env = {}) {
  const flags = Object.entries(env).flatMap(([key, value]) => [
    '--env',
    value === true ? key : `${key}=${value}`,
  ]);
  return [COMMANDS[bundler], command, '--config', path(`${bundler}.config.js`), ...flags];
}

export function buildSite(bundler, env, stdio = 'inherit') {
  return execFileSync(process.execPath, commandFor(bundler, 'build', env), { stdio });
}
