import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { ESLint } from 'eslint';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch.js';

const REFUSED = [
  ['core/records/a', 'core/workers/b'],
  ['core/records/a', 'core/loader/b'],
  ['core/compiler/a', 'core/setup/b'],
  ['core/assets/pages/a', 'adapters/shared/b'],
  ['core/instance/a', 'tools/hooks/b'],
  ['adapters/shared/a', 'adapters/rspack/b'],
  ['adapters/webpack/a', 'adapters/rspack/b'],
  ['adapters/entries/a', 'tools/timing/b'],
  ['tools/timing/a', 'tools/extend/b'],
  ['tools/testing/a', 'tools/check/b'],
  ['tools/compat/a', 'core/helpers/b'],
  ['tools/compat/a', 'adapters/entries/b'],
];
const ALLOWED = [
  ['core/records/a', 'core/helpers/b'],
  ['adapters/webpack/a', 'adapters/shared/b'],
  ['tools/timing/a', 'adapters/rspack/b'],
  ['tools/check/a', 'tools/testing/b'],
  ['tools/compat/a', 'adapters/entries/index'],
];
const CIRCLE = [
  ['core/loader/one', 'core/loader/other'],
  ['core/loader/other', 'core/loader/one'],
];
const LOOSE = ['core/loose', 'core/helpers/b'];

test('imports of types too must keep to the layers, and run in no circle', () => {
  const cwd = scratchFolder();
  const append = (name, text) => {
    mkdirSync(join(cwd, dirname(name)), { recursive: true });
    writeFileSync(join(cwd, `${name}.ts`), text, { flag: 'a' });
  };
  for (const [from, to] of [...REFUSED, ...ALLOWED, ...CIRCLE, LOOSE]) {
    append(from, `import type {} from './${relative(dirname(from), to)}';\n`);
    append(to, '');
  }
  const flags = ['--config', resolve('.dependency-cruiser.js'), '--output-type', 'json'];
  const program = resolve('node_modules/.bin/depcruise');
  const { stdout } = spawnSync(program, ['core', 'adapters', 'tools', ...flags], { cwd });
  const found = JSON.parse(stdout).summary.violations.map(
    (it) => `${it.rule.name} ${it.from} ${it.to}`,
  );
  const line = (rule, [from, to]) => `${rule} ${from}.ts ${to}.ts`;
  expect(found.sort()).toEqual(
    [
      line('in-no-layer', LOOSE),
      line('no-circle', CIRCLE[0]),
      ...REFUSED.map((it) => line('lower-layers-only', it)),
    ].sort(),
  );
});

test('a bundler in core is refused', async () => {
  const text = "export type { Anything } from 'webpack';\n";
  const [{ messages }] = await new ESLint().lintText(text, { filePath: 'core/records/json.ts' });
  expect(messages[0].message).toMatch(/Use the Adapter/);
});
