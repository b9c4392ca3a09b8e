import fc from 'fast-check';
import { expect, test } from 'vitest';
import { requiredLiterals } from '../../core/helpers/required-literals.ts';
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
