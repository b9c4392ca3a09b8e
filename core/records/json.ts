import { nameOf, problem } from '../helpers/errors';
import { isPlainObject } from '../helpers/values';

const MOST_BYTES = 16 * 1024 * 1024;
/** A record that is nested this deep is refused. */
const TOO_DEEP = 200;

/** Serializes a record, and refuses by its path whatever would not come back the same. */
export function toJson(data: unknown, plugin: string): string {
  const ancestors: object[] = [];
  const keys: (string | number)[] = [];
  // A lower bound that stops the walk early, also where one object is used many times over.
  let bytes = 0;

  const refuse = (fault: string): Error =>
    problem(plugin, `record() takes JSON, but ${pathOf(keys)} is ${fault}. Convert it first.`);
  const overLimit = (limit: string): Error =>
    problem(plugin, `record() got data ${limit}. Record less, or use context.emitFile().`);

  const check = (value: unknown): void => {
    bytes += typeof value === 'string' ? value.length + 2 : 1;
    if (bytes > MOST_BYTES) throw overLimit('over the limit of 16 MiB');
    if (value === null || typeof value === 'string' || typeof value === 'boolean') return;
    if (typeof value === 'number') {
      if (Number.isFinite(value)) return;
      throw refuse(String(value));
    }
    if (typeof value !== 'object') throw refuse(value === undefined ? 'undefined' : kindOf(value));
    if (ancestors.includes(value)) throw refuse('a cycle');
    if (ancestors.push(value) >= TOO_DEEP) throw overLimit(`nested ${TOO_DEEP} deep, the limit`);

    if (Array.isArray(value)) {
      for (let index = 0; index < value.length; index++) descend(index, value[index]);
    } else if (isPlainObject(value)) {
      // A field that is `undefined` reads the same once JSON has dropped it.
      for (const key of Object.keys(value)) if (value[key] !== undefined) descend(key, value[key]);
    } else {
      throw refuse(`a ${nameOf(value)}`);
    }
    ancestors.pop();
  };
  const descend = (key: string | number, value: unknown): void => {
    bytes += typeof key === 'string' ? key.length + 4 : 1;
    keys.push(key);
    check(value);
    keys.pop();
  };

  check(data);
  const json = JSON.stringify(data);
  if (Buffer.byteLength(json) > MOST_BYTES) throw overLimit('over the limit of 16 MiB');
  return json;
}

function kindOf(value: unknown): string {
  return typeof value === 'bigint' ? 'a BigInt' : `a ${typeof value}`;
}

function pathOf(keys: readonly (string | number)[]): string {
  const steps = keys.map((key) =>
    /^[A-Za-z_$][\w$]*$/.test(String(key)) ? `.${key}` : `[${JSON.stringify(key)}]`,
  );
  return `data${steps.join('')}`;
}
