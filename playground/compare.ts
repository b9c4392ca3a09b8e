// Builds the site with both bundlers, and says whether they have bundled the same packages.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { BUNDLERS, buildSite } from './cli.ts';

const inventories = BUNDLERS.map((bundler) => {
  console.log(`Building the site with ${bundler}…`);
  try {
    buildSite(bundler, {}, 'pipe');
  } catch (error) {
    const { stdout, stderr } = error as { stdout?: Buffer; stderr?: Buffer };
    console.error(`${stdout ?? ''}${stderr ?? error}\nThe build with ${bundler} has failed.`);
    process.exit(1);
  }
  const folder = fileURLToPath(new URL(`dist/${bundler}`, import.meta.url));
  const sizes = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => !file.endsWith('.map'))
    .map((file) => statSync(join(folder, file)))
    .flatMap((stats) => (stats.isFile() ? stats.size : []));
  const kilobytes = Math.round(sizes.reduce((sum, size) => sum + size, 0) / 1e3);
  console.log(`  ${sizes.length} files, ${kilobytes} kB, in playground/dist/${bundler}`);
  return readFileSync(join(folder, 'inventory.json'), 'utf8');
});

if (new Set(inventories).size === 1) {
  const packages: { name: string }[] = JSON.parse(inventories[0]!);
  const names = packages.map(({ name }) => name).join(', ');
  console.log(`✓ The inventories are the same. On both bundlers, the plugins found ${names}.`);
} else {
  console.log('✗ The inventories differ. Compare the two inventory.json files.');
  process.exitCode = 1;
}
