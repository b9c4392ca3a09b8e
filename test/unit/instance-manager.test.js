import fc from 'fast-check';
import { InstanceManager } from 'ploadin';
import Default from 'ploadin/instance-manager';
import { expect, test } from 'vitest';
import { require } from '../matrix.js';
import { collectGarbage } from '../support/garbage.js';

const METHODS = [
  'addClass',
  'removeClass',
  'addInstance',
  'removeInstance',
  'removeClassInstance',
  'setClassOptions',
];

test('the registry agrees with a plain model', () => {
  const call = fc.record({
    method: fc.constantFrom(...METHODS),
    type: fc.nat(2),
    pick: fc.nat(2),
    byInstance: fc.boolean(),
  });
  const property = fc.property(fc.array(call, { maxLength: 40, size: 'max' }), (calls) => {
    const manager = new InstanceManager();
    let lastClassId = 0;
    const model = [0, 1, 2].map(() => {
      const Type = class Same {};
      return { Type, instances: [new Type(), new Type(), new Type()], ids: [], lastId: 0 };
    });

    for (const { method, type, pick, byInstance } of calls) {
      const it = model[type];
      const instance = it.instances[pick];
      const subject = byInstance ? instance : it.Type;
      const options = { pick };
      if (method === 'addClass') {
        const isNew = !it.id;
        if (isNew) Object.assign(it, { id: ++lastClassId, options });
        expect(manager.addClass(subject, options)).toBe(isNew ? it.id : undefined);
      } else if (method === 'removeClass') {
        expect(manager.removeClass(subject)).toBe(Boolean(it.id));
        Object.assign(it, { id: undefined, options: undefined, ids: [] });
      } else if (method === 'addInstance') {
        it.id ??= ++lastClassId;
        expect(manager.addInstance(instance)).toBe((it.ids[pick] ??= ++it.lastId));
      } else if (method === 'removeInstance') {
        expect(manager.removeInstance(instance)).toBe(Boolean(it.ids[pick]));
        it.ids[pick] = undefined;
      } else if (method === 'removeClassInstance') {
        expect(manager.removeClassInstance(subject, pick + 1)).toBe(it.ids.includes(pick + 1));
        it.ids = it.ids.map((id) => (id === pick + 1 ? undefined : id));
      } else manager.setClassOptions(subject, (it.options = options));
    }

    for (const { Type, id, options, instances, ids, lastId } of model) {
      expect([manager.getClassId(Type), manager.getClassId(instances[0])]).toEqual([id, id]);
      expect(manager.getClassOptions(Type)).toBe(options);
      expect(manager.getClassOptionsById(id)).toBe(id && options);
      expect(instances.map((it) => manager.getInstanceId(it))).toEqual([ids[0], ids[1], ids[2]]);
      for (let at = 1; at <= lastId; at++)
        expect(manager.getClassInstance(Type, at)).toBe(instances[ids.indexOf(at)]);
    }
    for (let id = 1; id <= lastClassId; id++)
      expect(manager.getClassById(id)).toBe(model.find((it) => it.id === id)?.Type);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('ids that are set by hand are found, and not handed out again', () => {
  const manager = new InstanceManager();
  class One {}
  const [first, options] = [new One(), {}];
  manager.setClassById(7, One);
  manager.setClassId(7, first);
  manager.setClassOptionsById(7, options);
  manager.setClassInstance(first, 4);
  expect([manager.getClassById(7), manager.resolveClass(first)]).toEqual([One, One]);
  expect(manager.getClassOptions(One)).toBe(options);
  expect(manager.getClassInstance(One, 4)).toBe(first);
  expect([manager.addClass(class {}), manager.addInstance(new One())]).toEqual([8, 5]);
  expect(() => manager.setClassOptionsById(99, {})).toThrow(/No class has the id 99/);
  expect(() => manager.addClass(null)).toThrow(/null is neither a class/);
});

test('classes and instances are collected, even if their options hold them', async () => {
  const manager = new InstanceManager();
  class Kept {}
  (() => {
    class Dropped {}
    manager.addClass(Dropped, { Dropped });
    manager.addInstance(new Dropped());
    manager.addInstance(new Kept());
  })();
  await collectGarbage(() => !manager.getClassById(1) && !manager.getClassInstance(Kept, 1));
  expect([
    manager.getClassById(1),
    manager.getClassById(2),
    manager.getClassInstance(Kept, 1),
  ]).toEqual([undefined, Kept, undefined]);
});

test('every way to load it gives the one class', () => {
  const required = require('ploadin/instance-manager');
  expect(new Set([InstanceManager, Default, required, required.default]).size).toBe(1);
});
