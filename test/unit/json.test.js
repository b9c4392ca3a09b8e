import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toJson } from '../../core/records/json.ts';

const cycle = { list: [] };
cycle.list.push(cycle);
const nested = (depth) => Array.from({ length: depth }).reduce((inner) => [inner], 0);

test.each([
  [{ lookup: () => {} }, 'data.lookup is a function'],
  [{ lookup: new Map() }, 'data.lookup is a Map'],
  [{ 'a b': [1, 2n] }, 'data["a b"][1] is a BigInt'],
  [{ size: NaN }, 'data.size is NaN'],
  [[undefined], 'data[0] is undefined'],
  [new Date(), 'data is a Date'],
  [cycle, 'data.list[0] is a cycle'],
])('data that is not JSON is refused by its path: %#', (data, message) => {
  expect(() => toJson(data, 'Probe')).toThrow(`[Probe] record() takes JSON, but ${message}.`);
});

test('the limits hold, also for one object that is used many times over', () => {
  const limit = 16 * 1024 * 1024;
  expect(toJson('x'.repeat(limit - 2), 'Probe')).toHaveLength(limit);
  expect(() => toJson('é'.repeat(limit / 2), 'Probe')).toThrow(/16 MiB/);
  expect(JSON.parse(toJson(nested(199), 'Probe'))).toEqual(nested(199));
  for (const depth of [200, 100_000])
    expect(() => toJson(nested(depth), 'Probe')).toThrow(/nested 200 deep/);
  const doubling = Array.from({ length: 60 }).reduce((inner) => [inner, inner], 'x'.repeat(100));
  expect(() => toJson(doubling, 'Probe')).toThrow(/16 MiB/);
});

test('any JSON value is accepted', () => {
  fc.assert(
    fc.property(fc.jsonValue(), (value) => toJson(value, 'Probe') === JSON.stringify(value)),
    { seed: 1 },
  );
});
