// node scripts/with.js <package of conda-forge> <command> [arguments]
// Runs a command with the programs of that package first on the PATH.
import { spawnSync } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { fromCondaForge } from './programs.js';

const [spec, command, ...args] = process.argv.slice(2);
const PATH = join(fromCondaForge(spec), 'bin') + delimiter + process.env.PATH;
const { status, error } = spawnSync(command, args, {
  stdio: 'inherit',
  env: { ...process.env, PATH },
});
if (error) throw error;
process.exitCode = status ?? 1;
