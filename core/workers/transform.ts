import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { NativeCompiler, NativeContext } from '../bundler/native';
import { describe, failure, problem } from '../helpers/errors';
import { ensure, isPlainObject } from '../helpers/values';
import { nativeContextOf } from '../loader/context';
import type { LoaderUse } from '../loader/run';
import { toJson } from '../records/json';
import { WorkerPool } from './pool';

/** The instance whose rule has the worker. */
export interface WorkerPlugin {
  readonly name: string;
  readonly compiler: NativeCompiler;
  /** The path of what each thread runs. */
  readonly threadFile: string;
  resourceOf(context: NativeContext): string;
  record(context: NativeContext, json: string): void;
}

const pools = new WeakMap<NativeCompiler, WorkerPool>();

export function workerFile(worker: string | URL, { context }: NativeCompiler): string {
  const isUrl = typeof worker !== 'string' || worker.startsWith('file:');
  return isUrl ? fileURLToPath(worker) : resolve(context, worker);
}

/** Makes what runs in place of `loader` for a rule with a `worker`. */
export function workerTransform(
  plugin: WorkerPlugin,
  worker: string | URL,
): Pick<LoaderUse, 'transform' | 'label'> {
  const { name, compiler } = plugin;
  const file = workerFile(worker, compiler);
  const pool = ensure(pools, compiler, () => new WorkerPool(compiler, plugin.threadFile));

  const label = `worker ${file}`;
  const transform: LoaderUse['transform'] = async (context, code) => {
    const native = nativeContextOf(context, name);
    const resource = plugin.resourceOf(native);
    try {
      if (!existsSync(file)) {
        context.addMissingDependency(file);
        throw problem(
          name,
          "there is no such file. Give the rule the path or URL of the worker's file.",
        );
      }
      context.addDependency(file);
      const input = { code, resource, options: context.getOptions() };
      const result = (await pool.run(name, { file, input }).catch(explain)) ?? {};
      if (!isPlainObject(result)) {
        throw problem(name, `it returned ${describe(result)}. Return { code?, map?, data? }.`);
      }
      if (result.data !== undefined) plugin.record(native, toJson(result.data, name));
      return result.code === undefined ? undefined : { code: result.code, map: result.map };
    } catch (thrown) {
      throw failure(name, `${label} on ${resource}`, thrown);
    }
  };
  return { transform, label };

  function explain(thrown: unknown): never {
    const { name: kind, message } = (thrown ?? {}) as Partial<Error>;
    if (kind !== 'DataCloneError') throw thrown;
    throw problem(name, `${message} Options and results cross threads, so keep them plain data.`);
  }
}
