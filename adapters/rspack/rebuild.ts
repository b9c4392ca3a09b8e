import { promisify } from 'node:util';
import type { NativeCompilation, NativeModule } from '../../core/bundler/native';
import type { Bundler } from '../../core/bundler/types';
import { isAtLeast } from '../../core/helpers/values';
import { knownPackages } from '../shared/known-packages';
import { privateMember } from '../shared/private-api';

interface Binding {
  rebuildModule(identifiers: string[], callback: (error: Error | null) => void): void;
}

/** Rebuilds modules in one pass. It is no failure if one rebuild drops another of the modules. */
export async function rebuild(
  bundler: Bundler,
  compilation: NativeCompilation,
  modules: readonly NativeModule[],
): Promise<void> {
  if (isAtLeast(bundler.version, '2.3')) {
    const one = promisify(compilation.rebuildModule).bind(compilation);
    const unlessDropped = (error: Error): void => {
      if (!error.message.includes('no longer in the module graph')) throw error;
    };
    return void (await Promise.all(modules.map((module) => one(module).catch(unlessDropped))));
  }

  // rspack 1.7 keeps an extracted stylesheet's old text unless that is rebuilt too.
  const stylesheets = modules
    .flatMap((module) => [...compilation.moduleGraph.getOutgoingConnections(module)])
    .flatMap(({ module }) =>
      module && knownPackages.isExtractedStylesheet(module) ? [module] : [],
    );
  const identifiers = [...modules, ...stylesheets].map((module) => module.identifier());
  // Its `rebuildModule` never calls back for a module that is dropped.
  const binding = privateMember<() => Binding>(bundler, compilation, '__internal_getInner').call(
    compilation,
  );
  await promisify(binding.rebuildModule).call(binding, identifiers);
}
