// The environment of the tests' processes, which spares them work that no test is about.
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const IN_MEMORY = '/dev/shm';
const BYTES_NEEDED = 4e9;

/** Tests also load native modules from temporary folders, which a mount may forbid. */
function canHoldTests(folder) {
  const probe = join(folder, `probe-${process.pid}`);
  try {
    const { bavail, bsize } = fs.statfsSync(folder);
    fs.writeFileSync(probe, '', { mode: 0o700 });
    fs.accessSync(probe, fs.constants.X_OK);
    return bavail * bsize >= BYTES_NEEDED;
  } catch {
    return false;
  } finally {
    fs.rmSync(probe, { force: true });
  }
}

/** Changes `process.env` for the processes that this one starts. */
export function prepareEnvironment() {
  const { env } = process;
  // vitest evaluates its configuration once for each project.
  if (env.TMPDIR_ON_DISK) return;
  env.TMPDIR_ON_DISK = tmpdir();
  // Node 20 parses these certificates at each start, and tests start thousands of processes.
  if (env.NODE_EXTRA_CA_CERTS) env.CERTIFICATES_FOR_INSTALLS = env.NODE_EXTRA_CA_CERTS;
  delete env.NODE_EXTRA_CA_CERTS;
  // To wake many threads takes longer than a small build's look at its files.
  env.UV_THREADPOOL_SIZE ??= '2';
  if (process.platform === 'win32') return;

  const parent = !env.TMPDIR && canHoldTests(IN_MEMORY) ? IN_MEMORY : tmpdir();
  const folder = (env.TMPDIR = fs.mkdtempSync(join(parent, 'tests-')));
  process.on('exit', () => fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
}
