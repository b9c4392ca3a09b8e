/** Dependent modules have records, and are in the build only because a derived module imports them. */
import type { HostCompilation, HostModule } from '../bundler/host';
import { digest } from '../helpers/digest';
import type { ModuleData } from '../records/module-data';
import { toStoredPath } from '../records/paths';
import type { RecordStore } from '../records/store';
import { broughtInBy, importsLeadingTo } from './origins';

export interface Dependents {
  readonly data: ReadonlySet<ModuleData | undefined>;
  /** The imports that lead to them. If one is removed, only a module's own record may still import it. */
  readonly imports: string;
  /** Covers those imports and all records. It is empty if no module is dependent. */
  readonly hash: string;
}

const NO_DEPENDENTS: Dependents = { data: new Set(), imports: '', hash: '' };

/** `holders` is the data of the modules that hold derived code. */
export function findDependents(
  compilation: HostCompilation,
  store: Pick<RecordStore, 'tracker' | 'modulesWith'>,
  all: readonly ModuleData[],
  holders: readonly ModuleData[],
): Dependents {
  if (holders.length === 0) return NO_DEPENDENTS;
  const { dataOf } = store.tracker;
  const importers = new Set(store.modulesWith(compilation, holders));
  const broughtIn = broughtInBy(compilation, importers);
  const recording = broughtIn.filter((module) => dataOf(module)?.groups.length);
  if (recording.length === 0) return NO_DEPENDENTS;

  const data = new Set(recording.map(dataOf));
  const nameOf = ({ resource = '' }: HostModule): string =>
    toStoredPath(compilation.compiler.context, resource);
  const between = new Set(broughtIn.filter((module) => !importers.has(module)));
  const pairs = importsLeadingTo(compilation, recording, between).map((it) => `${it.map(nameOf)}`);
  const imports = [...new Set(pairs)].sort().join('\n');
  const records = all.flatMap((one) =>
    one.groups.map((it) => JSON.stringify([data.has(one), it.owner, it.path, it.suffix, it.data])),
  );
  return { data, imports, hash: digest(imports + records.sort().join()) };
}
