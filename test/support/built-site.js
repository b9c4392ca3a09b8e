import { execFile } from 'node:child_process';
import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { commandFor } from '../../playground/cli.ts';

const built = new Map();

/** Gives the folder of the playground's site, which a process builds once. The run's end removes it. */
export function builtSite(bundler, transitions = 'out-in') {
  const build = async () => {
    const out = mkdtempSync(join(tmpdir(), 'ploadin-site-'));
    const args = [...commandFor(bundler, 'build', { out, transitions }), '--mode', 'development'];
    await promisify(execFile)(process.execPath, args);
    return out;
  };
  const key = bundler + transitions;
  return built.get(key) ?? built.set(key, build()).get(key);
}
