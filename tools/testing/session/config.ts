import { createRequire } from 'node:module';
import { join } from 'node:path';
import { describe, problem } from '../../../core/helpers/errors';
import { isPlainObject } from '../../../core/helpers/values';
import type { Config, KitBundler } from '../bundlers/types';
import { KIT } from '../options';
import type { ConfigFactory } from '../types';

/** Calls the author's `config`, and fills in what the kit decides. `origin` is where they work. */
export async function createConfig(
  bundler: KitBundler,
  factory: ConfigFactory,
  folder: string,
  origin: string,
): Promise<Config> {
  const config = await factory(bundler.name, { folder, exports: bundler.exports });
  if (!isPlainObject(config)) {
    throw problem(KIT, `"config" returned ${describe(config)}. Return one configuration object.`);
  }
  // A `folder` of the author's choice has no links to their packages.
  const installed = createRequire(join(origin, 'index.js')).resolve.paths('package') ?? [];
  const modules = ['node_modules', ...installed];
  return {
    mode: 'development',
    devtool: false,
    ...config,
    context: folder,
    output: { ...(config.output as object), path: join(folder, 'dist') },
    optimization: { emitOnErrors: true, ...(config.optimization as object) },
    resolve: { modules, ...(config.resolve as object) },
    resolveLoader: { modules, ...bundler.loaderResolving, ...(config.resolveLoader as object) },
  };
}
