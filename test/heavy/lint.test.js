import { ESLint } from 'eslint';
import { expect, test } from 'vitest';

async function complaints(filePath, request) {
  const text = `export type { Anything } from '${request}';\n`;
  const [{ messages }] = await new ESLint().lintText(text, { filePath });
  return messages.map(({ message }) => message).join();
}

test('the lint rules refuse a circle of type imports', async () => {
  expect(await complaints('core/loader/result.ts', './run')).toMatch(/circle: core.loader.run\.ts/);
});

test.each([
  ['core/records/json.ts', '../workers/types'],
  ['core/records/json.ts', '../compiler/adapter'],
  ['core/compiler/adapter.ts', '../setup/types'],
  ['core/assets/pages/page.ts', '../../../adapters/shared/own-files'],
  ['core/instance/link.ts', '../../tools/hooks/types'],
  ['adapters/shared/own-files.ts', '../rspack/types'],
  ['adapters/webpack/types.ts', '../rspack/types'],
  ['adapters/entries/index.ts', '../../tools/timing/report'],
  ['tools/timing/report.ts', '../extend/around'],
  ['tools/testing/session/plan.ts', '../../check/types'],
])('%s may not import %s', async (file, request) => {
  expect(await complaints(file, request)).toMatch(/lower layers/);
});

test.each([
  ['core/records/json.ts', '../helpers/values'],
  ['adapters/webpack/types.ts', '../shared/own-files'],
  ['tools/timing/report.ts', '../../adapters/rspack/types'],
  ['tools/check/types.ts', '../testing/types'],
])('%s may import %s', async (file, request) => {
  expect(await complaints(file, request)).toBe('');
});

test('the tool that runs other plugins may import the public API alone', async () => {
  const file = 'tools/compat/types.ts';
  expect(await complaints(file, '../../adapters/entries/index')).toBe('');
  for (const request of ['../../core/helpers/values', '../../adapters/entries/loader'])
    expect(await complaints(file, request)).toMatch(/Import from adapters.entries.index only/);
});

test('a file outside the layers is refused, and so is a bundler in core', async () => {
  expect(await complaints('core/loose.ts', './helpers/values')).toMatch(/in no layer/);
  expect(await complaints('core/records/json.ts', 'webpack')).toMatch(/Use the Adapter/);
});
