import { createRequire } from 'node:module';
import { join } from 'node:path';
import { describe, problem } from '../../helpers/errors';
import { isPlainObject } from '../../helpers/values';
import type { ConfigFactory, KitBundler } from '../types';
import { KIT } from '../workspace/workspace';

/** Calls the author's `config`, and fills in what the kit decides. */
export async function createConfig(
  bundler: KitBundler,
  factory: ConfigFactory,
  folder: string,
  cacheFolder: string | undefined,
): Promise<object> {
  if (typeof factory !== 'function') {
    throw problem(KIT, `"config" is ${describe(factory)}. Give a function that returns one.`);
  }
  const config = await factory(bundler.name, { folder, exports: bundler.exports });
  if (!isPlainObject(config)) {
    throw problem(KIT, `"config" returned ${describe(config)}. Return one configuration object.`);
  }
  // The sources lie outside the author's project, whose packages they should still find.
  const installed = createRequire(join(process.cwd(), 'index.js')).resolve.paths('package') ?? [];
  const modules = ['node_modules', ...installed];
  const filled = {
    mode: 'development',
    devtool: false,
    ...config,
    context: folder,
    output: { ...(config.output as object), path: join(folder, 'dist') },
    optimization: { emitOnErrors: true, ...(config.optimization as object) },
    resolve: { modules, ...(config.resolve as object) },
    resolveLoader: { modules, ...(config.resolveLoader as object) },
  };
  return bundler.withCache(filled, cacheFolder);
}
