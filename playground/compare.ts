// Builds the site with both bundlers and prints side by side what each produced.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { BUNDLERS, buildSite } from './cli.ts';

const outputs = BUNDLERS.map((bundler) => {
  buildSite(bundler);
  const folder = fileURLToPath(new URL(`dist/${bundler}`, import.meta.url));
  const sizes = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((file) => ({ file, stats: statSync(join(folder, file)) }))
    .filter(({ file, stats }) => stats.isFile() && !file.endsWith('.map'))
    .map(({ file, stats: { size } }): [string, string] => [
      file.replace(/\.[0-9a-f]{8}\./, '.[hash].'),
      `${(size / 1e3).toFixed(1)} kB`,
    ]);
  const inventory = readFileSync(join(folder, 'inventory.json'), 'utf8');
  const listed: Record<'name' | 'version' | 'license', string>[] = JSON.parse(inventory);
  const packages = listed.map((it): [string, string] => [it.name, `${it.version} ${it.license}`]);
  return { inventory, Files: new Map(sizes), Inventory: new Map(packages) };
});

const print = (label: string, cells: string[]): void =>
  console.log(label.padEnd(34) + cells.map((it) => it.padStart(16)).join(''));
for (const table of ['Files', 'Inventory'] as const) {
  console.log();
  print(table, BUNDLERS);
  for (const name of [...new Set(outputs.flatMap((output) => [...output[table].keys()]))].sort()) {
    print(
      `  ${name}`,
      outputs.map((output) => output[table].get(name) ?? '-'),
    );
  }
}

const agree = outputs.every(({ inventory }) => inventory === outputs[0]?.inventory);
console.log(
  `\nThe inventories ${agree ? 'are the same' : 'differ'}. The sites are in playground/dist.`,
);
process.exitCode = agree ? 0 : 1;
