import { execFileSync, type StdioOptions } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const path = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));
const COMMANDS = {
  webpack: path('../node_modules/webpack-cli/bin/cli.js'),
  rspack: path('../node_modules/@rspack/cli/bin/rspack.js'),
};

type Bundler = keyof typeof COMMANDS;
type Env = Record<string, string | true>;

export const BUNDLERS: Bundler[] = ['webpack', 'rspack'];

/** Node's arguments for a bundler's own command, such as `build`, on the site or another app. */
export function commandFor(
  bundler: Bundler,
  command: string,
  env: Env = {},
  config = path(`${bundler}.config.ts`),
): string[] {
  const flags = Object.entries(env).flatMap(([key, value]) => [
    '--env',
    value === true ? key : `${key}=${value}`,
  ]);
  // Node 20 reads no TypeScript by itself.
  return ['--import', 'tsx', COMMANDS[bundler], command, '--config', config, ...flags];
}

export function buildSite(bundler: Bundler, env?: Env, stdio: StdioOptions = 'inherit'): Buffer {
  return execFileSync(process.execPath, commandFor(bundler, 'build', env), { stdio });
}
