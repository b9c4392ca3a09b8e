// The changes that the kit invents must leave a file readable.
import fc from 'fast-check';
import { parseSync } from 'oxc-parser';
import { expect, test } from 'vitest';
import { differOnlyInShortNames } from '../../tools/testing/checks/hashes.ts';
import { withoutImport } from '../../tools/testing/edits/imports.ts';
import { rewordAnyhow, rewording } from '../../tools/testing/edits/reword.ts';
import { sample } from '../../tools/testing/edits/sample.ts';

test.for([
  ['import "./a.js"; import "./b.js";', '; import "./b.js";'],
  ["import a, { b as c, d } from './a.js'\nf(a)", 'var a, c, d;\nf(a)'],
  ['\ufeffimport {\r\n  b,\r\n} from "./a.js";', '\ufeffvar b;'],
  ['import * as all from "./a.js" with { type: "json" };', 'var all;'],
  ['import(/* webpackChunkName: "a" */ "./a.js").then(f)', 'Promise.resolve({}).then(f)'],
  [
    'const { a } = require("./a.js"), b = require("./a.js");',
    'const { a } = Object({}), b = Object({});',
  ],
  ['import type { A } from "./a.js";'],
  ['import "./b.js"; export * from "./a.js";'],
  ['my.require("./a.js"); f("./a.js")'],
])('the import is taken out of %j', ([code, expected = code]) => {
  expect(withoutImport(code, './a.js')).toBe(expected);
});

test('a reworded script keeps its requests and instructions, and still parses', () => {
  const kept = [
    "'use client';",
    'import a from "react";',
    'import(/* webpackChunkName: "b" */ "b");',
    'f("./c.png");',
  ];
  const code = [
    ...kept,
    '// @note',
    'f("m-1 bold", <p className="red">It is</p>, css`\n  top: 2px;\n`, 0x10);',
  ];
  const reworded = rewording('a.jsx')(code.join('\n'));
  expect(parseSync('a.jsx', reworded).errors).toEqual([]);
  for (const part of [...kept, '@notex', '"m-2 boldx"', '"redx"', 'top: 3px'])
    expect(reworded).toContain(part);
});

test('reworded JSON has the same shape', () => {
  const shapeOf = (value) =>
    typeof value === 'object' && value
      ? Object.entries(value).map(([key, it]) => [key, shapeOf(it)])
      : typeof value;
  const keepsShape = (text) =>
    void expect(shapeOf(JSON.parse(rewording('a.json')(text)))).toEqual(shapeOf(JSON.parse(text)));
  fc.assert(fc.property(fc.json({ stringUnit: 'binary' }), keepsShape), { seed: 1, numRuns: 300 });
});

test.for([
  [
    'a.css',
    'a { color: #f00; top: 1px }',
    'a { color: #f01; top: 2px }\n.added-rule { top: 1px }\n',
  ],
  [
    'a.html',
    '<p class="a">Hi <%= b %></p><script>c</script>',
    '<p class="ax">Hix <%= b %></p><script>c</script>',
  ],
  ['a.YML', 'title: Hi\r\nis: true\r\nlist:\r\n', 'title: Hix\r\nis: false\r\nlist:\r\n'],
  ['a.txt', 'Größe\n', 'Größex\n'],
])('%s is reworded', ([name, text, expected]) => {
  expect(rewording(name)(text)).toBe(expected);
});

test('a reworded page keeps its front matter, fences and directives', () => {
  const page = '---\nid: intro\ntitle: Intro\n---\nRead on\n:::tip\n```js\n';
  expect(rewording('a.md')(page)).toBe(page.replace('Intro', 'Introx').replace('on', 'onx'));
});

test('a file that is known to be read always changes', () => {
  const names = fc.constantFrom('VERSION', 'q.graphql', 'a.json', 'a.md', 'a.svg');
  const changes = (name, text) => rewordAnyhow(name, text) !== text;
  fc.assert(fc.property(names, fc.string(), changes), { seed: 1 });
});

test('a sample of a large project has every kind of file', () => {
  const scripts = Array.from({ length: 5000 }, (_, index) => `m${index}.js`);
  const chosen = sample([...scripts, 'a.vue']);
  expect([chosen.length, chosen.at(-2), chosen.at(-1)]).toEqual([201, 'm4975.js', 'a.vue']);
});

test('short names may follow a hash, and text and numbers may not', () => {
  const script = 'var a=f("[hash]","b");g(a,1)';
  const isAlike = (other, first = script) =>
    differOnlyInShortNames(Buffer.from(first), Buffer.from(other));
  expect(isAlike('var c=f("[hash]","b");g(c,1)')).toBe(true);
  expect(isAlike(script.replace('"b"', '"c"'))).toBe(false);
  expect(isAlike(script.replace('1', '2'))).toBe(false);
  expect(isAlike('var c', 'var a')).toBe(false);
});
