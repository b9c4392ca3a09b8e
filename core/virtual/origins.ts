import { digest } from '../helpers/digest';
import type { HostCompilation, HostModule } from '../bundler/host';
import { dataOf, type Cargo } from '../records/module-data';

interface Origins {
  /** The cargo of the modules that the build has without the virtual modules' code. */
  readonly independent: Cargo[];
  /** A hash of all records and their origin; empty if none comes from the virtual modules. */
  readonly basis: string;
}

/** Tells which records are in the build only because of virtual modules that derive from records. */
export function splitByOrigin(
  compilation: HostCompilation,
  carried: ReadonlyMap<string, Cargo>,
  virtuals: ReadonlySet<HostModule>,
): Origins {
  const { moduleGraph, modules } = compilation;
  const reach = (from: Iterable<HostModule>): Set<HostModule> => {
    const reached = new Set(from);
    for (const module of reached) {
      for (const { module: imported } of moduleGraph.getOutgoingConnections(module)) {
        if (imported && !virtuals.has(imported)) reached.add(imported);
      }
    }
    return reached;
  };

  const below = reach(virtuals);
  const hasOtherImporter = (module: HostModule): boolean =>
    !virtuals.has(module) &&
    [...moduleGraph.getIncomingConnections(module)].some(
      ({ originModule }) =>
        !originModule || (!below.has(originModule) && modules.has(originModule)),
    );
  const shared = reach([...below].filter(hasOtherImporter));
  const dependent = new Set(
    [...below]
      .filter((module) => !shared.has(module))
      .map((module) => carried.get(module.identifier()))
      .filter((cargo) => cargo?.parcels.length),
  );

  const all = [...carried.values()];
  if (dependent.size === 0) return { independent: all, basis: '' };
  const lines = all.flatMap((cargo) =>
    cargo.parcels.map((it) =>
      JSON.stringify([dependent.has(cargo), it.owner, it.path, it.suffix, dataOf(it)]),
    ),
  );
  return {
    independent: all.filter((cargo) => !dependent.has(cargo)),
    basis: digest(lines.sort().join()),
  };
}
