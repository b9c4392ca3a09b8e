import { expect, test } from 'vitest';
import { scan } from '../../core/inputs/code/scan.ts';

const requestsIn = (text, jsx = false) =>
  scan(text, jsx).imports.map(({ request, isComputed }) => request + (isComputed ? '…' : ''));

test('each form of import is found, and nothing that only looks like one', () => {
  const text = `#!/usr/bin/env node\r
    import a, { b as c } from "./1"; import './2'; export * from './3'; import type from './4';
    import type { T } from './no'; export type { U } from './no'; import d = require(\`./5\`);
    const { e, f: g } = require(/* why */ './6'), h = require('./7')(), i = await import('./8', { with: {} });
    // require('./no')
    /require\\('.\\/no'\\)/.test("import './no'"); other.require('./no'); require.resolve('./no');
    import(\`./9/\${name}.js\`); require('./10-' + name); require(name);`;
  expect(requestsIn(text)).toEqual(
    [...'12345678'].map((it) => `./${it}`).concat('./9/…', './10-…', '…'),
  );
  const { names } = scan(text, false);
  expect([...'acdegih'].map((it) => names.includes(it))).toEqual([...Array(6).fill(true), false]);
});

test('text in JSX hides no import', () => {
  expect(requestsIn(`const a = <p>It's here</p>; require('./1')`, true)).toEqual(['./1']);
});
