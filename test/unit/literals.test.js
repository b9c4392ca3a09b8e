import fc from 'fast-check';
import { expect, test } from 'vitest';
import { requiredLiterals, requiredStarts } from '../../core/helpers/required-literals.ts';
import { patterns, texts } from '../support/patterns.js';

test.each([
  [/\bcss`/, ['css`']],
  [/^import\s+x/m, ['import']],
  [/\b(?:gettext|tr)\(/, ['gettext', 'tr']],
  [/colou?r/, ['colo']],
  [/é日(?=x)/, ['é日']],
  [/a1/i, ['a1', 'A1']],
  [/a|\d/, undefined],
  [/(a)\1/, undefined],
])('%s needs %j', (pattern, literals) => {
  expect(requiredLiterals(pattern)).toEqual(literals);
});

test('text that matches always holds one of the literals', () => {
  const samples = fc.sample(texts, { seed: 2, numRuns: 300 });
  const property = fc.property(patterns, (pattern) => {
    const literals = requiredLiterals(pattern);
    const isDropped = (text) =>
      literals?.every((it) => !text.includes(it)) && new RegExp(pattern).test(text);
    expect(samples.filter(isDropped)).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});

test.each([
  [/^virtual:(a|b)/, ['virtual:']],
  [/^icons\/|^~x/, ['icons/', '~x']],
  [/^https?:/, ['http']],
  [/^a|[|]b/, ['a', '']],
  [/sqlite$/, ['']],
  [/^a/i, ['']],
])('a match of %s starts with one of %j', (pattern, starts) => {
  expect(requiredStarts(pattern)).toEqual(starts);
});

test('text that matches always has one of the starts', () => {
  const samples = fc.sample(texts, { seed: 2, numRuns: 300 });
  const property = fc.property(patterns, ({ source, flags }) => {
    const pattern = new RegExp(`^${source}`, flags);
    const starts = requiredStarts(pattern);
    const isDropped = (text) =>
      !starts.some((it) => text.startsWith(it)) && new RegExp(pattern).test(text);
    expect(samples.filter(isDropped)).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});
