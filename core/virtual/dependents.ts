import type { NativeCompilation, NativeModule } from '../bundler/native';
import { reachable } from '../helpers/values';
import type { ModuleData } from '../records/module-data';
import { toStoredPath } from '../records/paths';
import type { RecordStore } from '../records/store';

/** The modules that have records, and are in the build only because a derived module imports them. */
export interface Dependents {
  readonly data: ReadonlySet<ModuleData>;
  /** The imports that lead to them. If one is removed, only a module's own record may still import it. */
  readonly imports: readonly string[];
}

/** `holders` is the data of the modules that hold derived code. */
export function findDependents(
  compilation: NativeCompilation,
  store: Pick<RecordStore, 'tracker' | 'modulesWith'>,
  holders: readonly ModuleData[],
): Dependents {
  const { moduleGraph, modules, compiler } = compilation;
  const { dataOf } = store.tracker;
  const derived = new Set(store.modulesWith(compilation, holders));
  const importersOf = (module: NativeModule): (NativeModule | null)[] =>
    Array.from(moduleGraph.getIncomingConnections(module), (it) => it.originModule);
  const importsOf = (module: NativeModule): NativeModule[] =>
    [...moduleGraph.getOutgoingConnections(module)].flatMap(({ module: it }) =>
      it && !derived.has(it) ? it : [],
    );

  const below = reachable(derived, importsOf);
  const hasOtherImporter = (module: NativeModule): boolean =>
    importersOf(module).some((it) => !it || (!below.has(it) && modules.has(it)));
  const shared = reachable(
    [...below].filter((it) => !derived.has(it) && hasOtherImporter(it)),
    importsOf,
  );
  const broughtIn = new Set([...below].filter((it) => !shared.has(it)));
  const recording = [...broughtIn].filter((it) => dataOf(it)?.groups.length);

  const nameOf = ({ resource = '' }: NativeModule): string =>
    toStoredPath(compiler.context, resource);
  const imports = new Set<string>();
  reachable(recording, (module) => {
    if (derived.has(module) && hasOtherImporter(module)) return (imports.add(nameOf(module)), []);
    const importers = importersOf(module).filter((it) => broughtIn.has(it!)) as NativeModule[];
    for (const it of importers) imports.add(`${nameOf(it)} ${nameOf(module)}`);
    return importers;
  });
  return { data: new Set(recording.map((it) => dataOf(it)!)), imports: [...imports].sort() };
}
