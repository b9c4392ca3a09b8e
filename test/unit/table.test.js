// The table of features and situations is whole, and the manual states what it skips.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { FEATURES } from '../table/features.js';
import { SITUATIONS } from '../table/situations.js';

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');

/** The members that the declarations of this name have, as the formatter lays them out. */
function membersOf(file, name) {
  const bodies = read(file).matchAll(
    new RegExp(`^export (?:interface|class) ${name}\\b.*\\{$([^]*?)^\\}`, 'gm'),
  );
  const member = /^ {2}(?:(?:declare|static|readonly|get) )*(\w+)[?(<:]/gm;
  return [...bodies].flatMap(([, body]) => Array.from(body.matchAll(member), (it) => it[1]));
}

test('each public member has a line among the features, and no other has', () => {
  const holders = {
    Ploadin: membersOf('core/instance/ploadin.ts', 'Ploadin').filter((it) => it !== 'constructor'),
    context: membersOf('core/bundler/loader-types.ts', 'LoaderContext'),
    build: membersOf('core/setup/types.ts', 'Build'),
    assets: [
      ...membersOf('core/assets/types.ts', 'Assets'),
      ...membersOf('core/coordinator/types.ts', 'RecordReader'),
    ],
  };
  const declared = Object.entries(holders).flatMap(([holder, names]) =>
    names.map((it) => `${holder}.${it}`),
  );
  const used = Object.values(FEATURES).flatMap(({ members }) => members);
  // On rspack it would make the warm start of all other features cold. "own-inputs" tests it.
  used.push('build.resolveAtNextStart');
  expect([...new Set(used)].sort()).toEqual([...new Set(declared)].sort());
});

test('the manual states the reason for each cell that is skipped', () => {
  const files = readdirSync(new URL('../../docs', import.meta.url), { recursive: true }).filter(
    (it) => it.endsWith('.md'),
  );
  const manual = files
    .map((it) => read(`docs/${it}`))
    .join()
    .replace(/\s+/g, ' ');
  const reasons = Object.values(SITUATIONS).flatMap(({ except = {} }) =>
    Object.values(except).flatMap((it) => it.skip ?? []),
  );
  expect([...new Set(reasons)].filter((it) => !manual.includes(it))).toEqual([]);
});
