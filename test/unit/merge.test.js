import fc from 'fast-check';
import { expect, test } from 'vitest';
import { merge as oracle } from 'webpack-merge';
import { merge } from '../../tools/check/merge.ts';

test('configurations merge as they do in webpack-merge', () => {
  const key = fc.constantFrom('a', 'b', 'c');
  const { object } = fc.letrec((tie) => ({
    object: fc.dictionary(key, tie('value'), { noNullPrototype: true }),
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(1, 'text', false, null, undefined, /x/),
      fc.array(tie('value'), { maxLength: 2 }),
      tie('object'),
    ),
  }));
  const property = fc.property(object, object, (base, own) => {
    expect(merge(base, own)).toEqual(oracle(base, own));
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });

  const both = [{ entry: () => ({ a: './a.js' }) }, { entry: () => ({ b: './b.js' }) }];
  expect(merge(...both).entry()).toEqual(oracle(...both).entry());
});
