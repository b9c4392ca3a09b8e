import type { HostCompilation, HostModule } from '../core/bundler/host';

export async function rebuildModules(
  compilation: HostCompilation,
  modules: readonly HostModule[],
): Promise<void> {
  await Promise.all(
    modules.map((module) => new Promise((resolve) => compilation.rebuildModule(module, resolve))),
  );
}
