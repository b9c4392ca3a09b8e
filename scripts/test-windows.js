// node scripts/test-windows.js [arguments of vitest]
// Runs the project "windows" of vitest.config.js on Windows' own Node, under Wine.
import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { CACHE, fromCondaForge, requirePrograms } from './programs.js';

requirePrograms({
  wine: 'the packages "wine" and "wine64" of your Linux distribution',
  ld: 'the package "binutils"',
  micromamba: 'it from conda-forge',
});

const home = join(CACHE, 'windows');
const prefix = join(home, 'wine');
// The project lies on drive D, and temporary files on drive C.
const drive = join(home, 'd');
const copy = join(drive, 'ploadin');
const env = {
  ...process.env,
  WINEPREFIX: prefix,
  WINEARCH: 'win64',
  WINEDEBUG: '-all',
  WINEDLLOVERRIDES: 'mscoree,mshtml=',
  // Wine reads the names of files by the locale.
  LC_ALL: 'C.UTF-8',
  NO_COLOR: '1',
};
const run = (program, args, options) =>
  execFileSync(program, args, { env, stdio: 'ignore', ...options });

/** Does some work unless it has been done for this key. */
function once(name, key, work) {
  const note = join(home, `${name}.done`);
  if (fs.existsSync(note) && fs.readFileSync(note, 'utf8') === key) return;
  work();
  fs.writeFileSync(note, key);
}

function setUpWine() {
  fs.rmSync(prefix, { recursive: true, force: true });
  run('wine', ['wineboot', '-i']);
  run('wine', ['winecfg', '-v', 'win10']);
  fs.symlinkSync(drive, join(prefix, 'dosdevices', 'd:'));
  // Programs in Rust import this function, which Wine 8 lacks.
  const definition = join(home, 'random.def');
  fs.writeFileSync(
    definition,
    'LIBRARY bcryptprimitives.dll\nEXPORTS\nProcessPrng = advapi32.SystemFunction036\n',
  );
  const library = join(prefix, 'drive_c/windows/system32/bcryptprimitives.dll');
  if (!fs.existsSync(library))
    run('ld', ['-m', 'i386pep', '--shared', '-e', '0', '-o', library, definition]);
  run('wineserver', ['-w']);
}

function copyProject() {
  const parts = ['core', 'adapters', 'tools', 'dist', 'docs', 'playground', 'scripts', 'test'];
  for (const part of [...parts, 'package.json', 'package-lock.json', 'vitest.config.js']) {
    fs.rmSync(join(copy, part), { recursive: true, force: true });
    fs.cpSync(part, join(copy, part), {
      recursive: true,
      filter: (it) => !/node_modules|^test\/(hosts|frameworks)/.test(it),
    });
  }
  const lock = createHash('sha256').update(fs.readFileSync('package-lock.json')).digest('hex');
  const flags = ['--os=win32', '--cpu=x64', '--ignore-scripts', '--no-bin-links', '--include=dev'];
  const quickly = ['--prefer-offline', '--no-audit', '--loglevel=error'];
  once('packages', lock, () =>
    run('npm', ['ci', ...flags, ...quickly], { cwd: copy, stdio: 'inherit' }),
  );
}

fs.mkdirSync(copy, { recursive: true });
const node = join(fromCondaForge('nodejs=22', 'win-64'), 'node.exe');
once('wine', run('wine', ['--version'], { stdio: 'pipe' }).toString(), setUpWine);
copyProject();

// Node cannot write to a pipe of Linux.
const log = join(home, 'output.txt');
const output = fs.openSync(log, 'w');
const given = process.argv.slice(2).map((it) => (isAbsolute(it) ? `Z:${it}` : it));
const vitest = ['node_modules/vitest/vitest.mjs', 'run', '--project', 'windows', ...given];
const options = { cwd: copy, env, stdio: ['ignore', output, output], timeout: 30 * 60_000 };
const { status } = spawnSync('wine', [node, ...vitest], options);
spawnSync('wineserver', ['-k'], { env });
process.stdout.write(fs.readFileSync(log));
process.exitCode = status ?? 1;
