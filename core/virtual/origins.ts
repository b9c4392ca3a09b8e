import type { HostCompilation, HostModule } from '../bundler/host';

/** The modules that are in the build only because these ones import them, and these themselves. */
export function broughtInBy(
  { moduleGraph, modules }: HostCompilation,
  importers: ReadonlySet<HostModule>,
  isDropped: (module: HostModule) => boolean = (module) => !modules.has(module),
): HostModule[] {
  const reach = (from: Iterable<HostModule>): Set<HostModule> => {
    const reached = new Set(from);
    for (const module of reached) {
      for (const { module: imported } of moduleGraph.getOutgoingConnections(module)) {
        if (imported && !importers.has(imported)) reached.add(imported);
      }
    }
    return reached;
  };

  const below = reach(importers);
  const hasOtherImporter = (module: HostModule): boolean =>
    !importers.has(module) &&
    [...moduleGraph.getIncomingConnections(module)].some(
      ({ originModule }) => !originModule || (!below.has(originModule) && !isDropped(originModule)),
    );
  const shared = reach([...below].filter(hasOtherImporter));
  return [...below].filter((module) => !shared.has(module));
}

/** The imports by which the modules of `within` lead to the `targets`, directly or not. */
export function importsLeadingTo(
  { moduleGraph }: HostCompilation,
  targets: Iterable<HostModule>,
  within: ReadonlySet<HostModule>,
): [importer: HostModule, imported: HostModule][] {
  const imports: [HostModule, HostModule][] = [];
  const reached = new Set(targets);
  for (const module of reached) {
    for (const { originModule } of moduleGraph.getIncomingConnections(module)) {
      if (!originModule || !within.has(originModule)) continue;
      imports.push([originModule, module]);
      reached.add(originModule);
    }
  }
  return imports;
}
