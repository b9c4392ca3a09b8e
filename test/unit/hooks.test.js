import { setTimeout } from 'node:timers/promises';
import fc from 'fast-check';
import * as oracle from 'hooks-plugin';
import * as ours from 'ploadin/hooks';
import { describe, expect, test } from 'vitest';

const KINDS = [
  'SyncHook',
  'SyncWaterfallHook',
  'AsyncHook',
  'AsyncWaterfallHook',
  'AsyncParallelHook',
];
const systemOf = (library) =>
  new library.PluginSystem(
    Object.fromEntries(KINDS.map((kind) => [kind, new library[kind](`${kind} this`)])),
  );
const shapeOf = ({ name, type, args, context, pluginExecTime }) => [
  name,
  type,
  args,
  context,
  Object.keys(pluginExecTime ?? {}).sort(),
];

async function expectSameTrace(scenario) {
  const traces = [];
  for (const library of [ours, oracle]) {
    const trace = [];
    await scenario(library, (...entry) => void trace.push(structuredClone(entry)));
    traces.push(trace);
  }
  expect(traces[0]).not.toEqual([]);
  expect(traces[0]).toEqual(traces[1]);
}

// One for each example in the oracle's README, with the same calls.
const EXAMPLES = {
  'plugins as objects and from functions'({ PluginSystem, SyncHook }, note) {
    const system = new PluginSystem({ greet: new SyncHook() });
    system.use({ name: 'object', hooks: { greet: note } });
    system.use((given) => ({
      name: 'function',
      hooks: { greet: (...args) => note(given === system, args) },
    }));
    system.lifecycle.greet.emit('text', 1);
  },
  async 'contexts, waterfalls and onceHooks'(library, note) {
    const system = systemOf(library);
    const listener = (label) =>
      async function (data) {
        note(label, this, data);
        return data;
      };
    system.use({
      name: 'p',
      version: '1',
      hooks: { AsyncHook: listener('on'), AsyncWaterfallHook: listener('fall') },
      onceHooks: { AsyncHook: listener('once') },
    });
    for (const value of [1, 2])
      note(
        await system.lifecycle.AsyncHook.emit(value),
        await system.lifecycle.AsyncWaterfallHook.emit({ value }),
      );
  },
  apis({ PluginSystem }, note) {
    const system = new PluginSystem({});
    const plugin = system.use({ name: 'store', apis: { set: note } });
    system.getPluginApis('store').set('key', plugin.name);
  },
  'beforeEach and afterEach'(library, note) {
    const system = systemOf(library);
    const ids = [];
    system.use({ name: 'p', hooks: { SyncHook: note } });
    const stops = [system.beforeEach, system.afterEach].map((method) =>
      method.call(system, (event) => (ids.push(event.id), note(shapeOf(event)))),
    );
    system.lifecycle.SyncHook.emit(1);
    stops.forEach((stop) => stop());
    system.lifecycle.SyncHook.emit(2);
    note(ids[0] === ids[1]);
  },
  async debug(library, note) {
    const system = systemOf(library);
    system.use({ name: 'p', hooks: { AsyncParallelHook: () => setTimeout(12), SyncHook() {} } });
    const receiver = ({ e, tag, time }) => note(shapeOf(e), tag, time >= 10);
    const close = system.debug({ tag: 'tag', receiver, filter: 'Sync' });
    system.lifecycle.SyncHook.emit();
    await system.lifecycle.AsyncParallelHook.emit(1, 2);
    close();
    system.debug({ receiver });
    system.removeAllDebug();
    await system.lifecycle.AsyncParallelHook.emit(3);
  },
  async performance({ PluginSystem, SyncHook, AsyncHook }, note) {
    const system = new PluginSystem({ start: new SyncHook(), end: new AsyncHook('this') });
    const monitor = system.performance('[0].name');
    for (const end of ['start', 'end'])
      monitor.monitor('start', end).on(({ time, ...rest }) => note(rest, time >= 0));
    for (const name of ['n', 'n', 'other']) system.lifecycle.start.emit({ name });
    await system.lifecycle.end.emit({ name: 'n' });
    system.removeAllPerformance();
    await system.lifecycle.end.emit({ name: 'n' });
  },
  'create and clone'(library, note) {
    const system = systemOf(library);
    system.use({
      name: 'p',
      hooks: {
        SyncHook() {
          note(this);
        },
      },
    });
    for (const copy of [system.clone(), system.clone(true)])
      note(copy.isUsed('p'), copy.lifecycle.SyncHook.emit());
    note(system.create(({ AsyncHook }) => ({ a: new AsyncHook() })).lifecycle.a.type);
  },
};

describe('the same trace as hooks-plugin', () => {
  for (const [title, scenario] of Object.entries(EXAMPLES))
    test(title, () => expectSameTrace(scenario));

  test('random sequences of calls', async () => {
    const call = fc.record({
      method: fc.constantFrom(
        ...'emit emit emit emit on once off use use useOnce remove lock unlock unlock each errors'.split(
          ' ',
        ),
      ),
      kind: fc.constantFrom(...KINDS),
      name: fc.constantFrom('a', 'b', 'c'),
      result: fc.constantFrom('value', 'value', 'false', 'throw'),
    });
    const property = fc.asyncProperty(
      fc.array(call, { minLength: 10, maxLength: 40, size: 'max' }),
      (calls) =>
        expectSameTrace(async (library, note) => {
          const system = systemOf(library);
          const listeners = [];
          system.listenLock((isLocked) => note('lock', isLocked));
          for (const [index, { method, kind, name, result }] of calls.entries()) {
            const hook = system.lifecycle[kind];
            const listener = function (data) {
              note('called', index, this, data);
              if (result === 'throw') throw new Error(`from ${index}`);
              const value =
                result === 'false' && kind !== 'SyncWaterfallHook'
                  ? false
                  : { path: `${data.path} ${index}` };
              return kind.startsWith('Async') ? Promise.resolve(value) : value;
            };
            const actions = {
              emit: () => hook.emit({ path: name }),
              on: () => void (hook.on(listener), listeners.push([hook, listener])),
              once: () => void hook.once(name, listener),
              off: () => void listeners.at(-1)?.[0].remove(listeners.at(-1)[1]),
              use: () => system.use({ name, hooks: { [kind]: listener } }).name,
              // Never removed: the oracle would leave its listener on.
              useOnce: () =>
                system.use({ name: `once ${name}`, onceHooks: { [kind]: listener } }).name,
              remove: () => system.remove(name),
              lock: () => system.lock(),
              unlock: () => system.unlock(),
              each: () =>
                [system.beforeEach, system.afterEach].forEach((add) =>
                  add.call(system, (event) => note(shapeOf(event).slice(0, 4))),
                ),
              errors: () =>
                void system.listenError(({ name, tag, type, error }) =>
                  note(name, tag, type, error.message),
                ),
            };
            try {
              note(method, await actions[method](), system.isUsed(name));
            } catch (error) {
              note(method, 'threw', /^from \d+$/.exec(error.message)?.[0]);
            }
            await new Promise(setImmediate);
          }
        }),
    );
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

test('tap and tapPromise order by stage and before', async () => {
  const hook = new ours.AsyncWaterfallHook();
  const add =
    (word) =>
    async ({ text }) => ({ text: text + word });
  hook.tapPromise({ name: 'late', stage: 1 }, add('d'));
  hook.tapPromise('middle', add('b'));
  hook.on(add('c'));
  hook.tap({ name: 'early', before: 'middle' }, add('a'));
  expect(await hook.emit({ text: '' })).toEqual({ text: 'abcd' });
  expect(new ours.SyncHook()).not.toHaveProperty('tapPromise');
});

test('removing a plugin takes its onceHooks off, and performance leaves waterfalls whole', () => {
  const system = systemOf(ours);
  system.use({ name: 'p', onceHooks: { SyncWaterfallHook: () => ({ value: 2 }) } });
  system.remove('p');
  system.performance('[0].value');
  expect(system.lifecycle.SyncWaterfallHook.emit({ value: 1 })).toEqual({ value: 1 });
});

test('mistakes get a clear error and change nothing', async () => {
  const system = systemOf(ours);
  system.use({ name: 'lazy', hooks: { SyncWaterfallHook() {}, async AsyncWaterfallHook() {} } });
  expect(() => system.use({ name: 'lazy' })).toThrow(/"lazy" is in use\. Rename one/);
  const typo = { name: 'typo', hooks: { SyncHook: () => expect.unreachable(), SynkHook() {} } };
  expect(() => system.use(typo)).toThrow(
    /\[typo\] There is no hook "SynkHook"\. Did you mean "SyncHook"/,
  );
  system.lifecycle.SyncHook.emit();
  expect(() => system.getPluginApis('lazzy')).toThrow(/Did you mean "lazy"/);

  const nothing =
    /"(A?[sS]yncWaterfallHook)"\] The listener of "lazy" returned nothing\. Return the data/;
  expect(() => system.lifecycle.SyncWaterfallHook.emit({})).toThrow(nothing);
  await expect(system.lifecycle.AsyncWaterfallHook.emit({})).rejects.toThrow(nothing);

  system.lock();
  expect(() => system.use({ name: 'late' })).toThrow(
    /Cannot add "late" while locked\. Call unlock/,
  );
  expect(() => system.lifecycle.SyncHook.on(() => {})).toThrow(
    /"SyncHook"\] Cannot add a listener while locked/,
  );
});
