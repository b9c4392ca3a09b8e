import { createRequire } from 'node:module';
import { join } from 'node:path';
import { describe } from '../../core/helpers/errors';
import { isPlainObject } from '../../core/helpers/values';
import type { Config } from '../testing/bundlers/types';
import { loadDefault } from '../testing/session/load-module';
import { confine } from './copy/confine';
import { merge } from './merge';
import type { Conventions, OwnConfig } from './types';

/** Loads a configuration as the bundler's command would. Runs in the compiler's process. */
export async function loadOwnConfig(
  { file, mirror, env: given, mode }: OwnConfig,
  conventions: Conventions,
  how: 'run' | 'watch',
): Promise<Config | Config[]> {
  const env = { ...conventions.envFor(how), ...given };
  const argv = { env, ...(mode && { mode }), ...(how === 'watch' && { watch: true }) };
  // Some configurations read the command line for themselves.
  process.argv.push(...(mode ? ['--mode', mode] : []), ...(argv.watch ? ['--watch'] : []));

  const settle = async (value: unknown): Promise<unknown> => {
    const found = await value;
    return typeof found === 'function' ? found(env, argv) : found;
  };
  const read = async (path: string, chain: readonly string[]): Promise<Config | Config[]> => {
    if (chain.includes(path)) throw new Error(`${path} extends itself. Take it out of "extends".`);
    const exported = await settle(loadDefault(path));
    const extend = async (item: unknown): Promise<Config> => {
      const config = await settle(item);
      if (!isPlainObject(config)) {
        throw new Error(`${path} gives ${describe(config)}. Export a configuration object.`);
      }
      const { extends: names = [], ...own } = config;
      const from = conventions.extendsFrom === 'file' ? path : join(process.cwd(), 'index.js');
      const bases: Config[] = [];
      for (const name of [names].flat() as string[]) {
        bases.push(...[await read(locate(name, from), [...chain, path])].flat());
      }
      return [...bases, own].reduce((base, next) => merge(base, next) as Config);
    };
    if (!Array.isArray(exported)) return extend(exported);
    if (exported.length === 0)
      throw new Error(`${path} gives an empty list. Export a configuration.`);
    return Object.assign([], exported, await Promise.all(exported.map(extend)));
  };

  const loaded = await read(file, []);
  for (const config of [loaded].flat()) {
    for (const [key, value] of Object.entries(conventions.defaults())) config[key] ??= value;
    if (mode) config.mode = mode;
    confine(config, mirror);
  }
  return loaded;
}

/** A package, or a path that may lack its `./`. */
function locate(name: string, from: string): string {
  const { resolve } = createRequire(from);
  try {
    return resolve(name);
  } catch {
    return resolve(`./${name}`);
  }
}
