import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Member } from '../applied-plugin';
import { describe, failure, problem } from '../helpers/errors';
import type { HostCompiler } from '../bundler/host';
import { nativeContextOf } from '../loader/context';
import type { EntryOptions } from '../instance/link';
import { toJson } from '../records/json';
import { ensure, isPlainObject } from '../helpers/values';
import { WorkerPool } from './pool';

const pools = new WeakMap<HostCompiler, WorkerPool>();

/** Makes what runs in place of `loader` for a rule with a `worker`. */
export function workerTransform(member: Member, worker: string | URL): EntryOptions['transform'] {
  const { name, hub } = member;
  const { compiler } = hub;
  const isUrl = typeof worker !== 'string' || worker.startsWith('file:');
  const file = isUrl ? fileURLToPath(worker) : resolve(compiler.context, worker);
  const pool = ensure(pools, compiler, () => new WorkerPool(compiler));

  return async (context, code) => {
    const native = nativeContextOf(context, name);
    const resource = hub.virtuals.resourceOf(native).join('');
    try {
      if (!existsSync(file)) {
        context.addMissingDependency(file);
        throw problem(name, 'there is no such file. Give the rule the path or URL of one.');
      }
      context.addDependency(file);
      const input = { code, resource, options: context.getOptions() };
      const result = (await pool.run({ file, input }).catch(explain)) ?? {};
      if (!isPlainObject(result)) {
        throw problem(name, `it returned ${describe(result)}. Return { code?, map?, data? }.`);
      }
      if (result.data !== undefined) member.record(native, toJson(result.data, name));
      return result.code === undefined ? undefined : { code: result.code, map: result.map };
    } catch (thrown) {
      throw failure(name, `worker ${file} on ${resource}`, thrown);
    }
  };

  function explain(thrown: unknown): never {
    const { name: kind, message } = (thrown ?? {}) as Partial<Error>;
    if (kind !== 'DataCloneError') throw thrown;
    throw problem(name, `${message} Options and results cross threads, so keep them plain data.`);
  }
}
