import { registerSubclass } from 'ploadin';
import { expect, test } from 'vitest';
import { require } from '../matrix.js';
import { appender, probe } from '../support/ploadins.js';

const Append = appender();

test('only an instance with a pitch gets a loader file that exports one', () => {
  expect(require(new Append('x').asLoader.loader)).not.toHaveProperty('pitch');
  expect(require(probe({ pitch() {} }).asLoader.loader).pitch).toBeTypeOf('function');
});

test('classOptions is a deep copy in which classes and functions stay', () => {
  const Type = appender();
  const options = { list: [{ size: 1 }], map: new Map([['a', {}]]), Type, call() {} };
  options.self = options;
  expect([registerSubclass(Type, options), registerSubclass(Type, {})]).toEqual([true, false]);
  const copy = new Type().classOptions;
  expect(copy).toEqual(options);
  expect(copy.list[0]).not.toBe(options.list[0]);
  expect(copy.map.get('a')).not.toBe(options.map.get('a'));
  expect([copy.self === copy, copy.Type === Type, copy.call === options.call]).toEqual([
    true,
    true,
    true,
  ]);
  expect(registerSubclass(new (appender())().constructor)).toBe(false);
});
