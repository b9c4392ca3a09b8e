/** The process that builds with the configuration that a test's `config` module makes. */
import { describe, problem } from '../../core/helpers/errors';
import { KIT } from './options';
import { createConfig } from './session/config';
import { loadDefault } from './session/load-module';
import { serve } from './session/serve';
import type { ConfigFactory } from './types';

serve(async (bundler, { config, folder }, origin) => ({
  config: await createConfig(
    bundler,
    await factoryIn(config as { module: string }),
    folder,
    origin,
  ),
}));

async function factoryIn({ module }: { module: string }): Promise<ConfigFactory> {
  const factory = await loadDefault(module);
  if (typeof factory === 'function') return factory as ConfigFactory;
  const remedy = 'Export a function that returns a configuration, as the default.';
  throw problem(KIT, `${module} exports ${describe(factory)}. ${remedy}`);
}
