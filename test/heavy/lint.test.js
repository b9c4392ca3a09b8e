import { ESLint } from 'eslint';
import { expect, test } from 'vitest';

async function complaints(filePath, request) {
  const text = `export type { Anything } from '${request}';\n`;
  const [{ messages }] = await new ESLint().lintText(text, { filePath });
  return messages.map(({ message }) => message).join();
}

test('the lint rules refuse a circle of type imports, and an import from a higher layer', async () => {
  expect(await complaints('core/loader/result.ts', './run')).toMatch(/circle: core.loader.run\.ts/);
  expect(await complaints('core/records/json.ts', '../workers/types')).toMatch(/lower layers/);
  expect(await complaints('core/records/json.ts', '../adapter')).toMatch(/lower layers/);
  expect(await complaints('core/adapter.ts', './setup/types')).toMatch(/lower layers/);
  expect(await complaints('core/records/json.ts', '../helpers/values')).toBe('');
});
