import type { NativeCompilation, NativeModule } from '../../bundler/native';
import type { KnownPackages } from '../../bundler/known-packages';
import { compareText, ensure } from '../../helpers/values';
import type { RecordLister } from '../list';
import type { RecordGroup } from '../module-data';

/**
 * CSS extraction leaves all records with the module that was imported, which may be in no chunk,
 * and makes a new module of each stylesheet's text. This moves the records to where the text is.
 */
export class Stylesheets {
  readonly #placed = new Map<NativeModule, Map<NativeModule, RecordGroup[]>>();

  constructor(
    private readonly compilation: NativeCompilation,
    private readonly known: KnownPackages,
    private readonly lister: Pick<RecordLister, 'resourceOf'>,
    private readonly storedIn: (module: NativeModule) => readonly RecordGroup[],
  ) {}

  /** The records that stand at a module of a chunk. */
  groupsAt(module: NativeModule): readonly RecordGroup[] {
    if (this.known.isExtractedStylesheet(module)) {
      return this.#importersOf(module).flatMap((it) => this.#place(it).get(module) ?? []);
    }
    const stored = this.storedIn(module);
    return stored.some(({ isAdopted }) => isAdopted) ? this.#place(module).get(module)! : stored;
  }

  #importersOf(stylesheet: NativeModule): NativeModule[] {
    const { moduleGraph } = this.compilation;
    return [...moduleGraph.getIncomingConnections(stylesheet)]
      .flatMap(({ dependency }) => (dependency && moduleGraph.getParentModule(dependency)) ?? [])
      .sort((a, b) => compareText(a.identifier(), b.identifier()));
  }

  /** An importer's records by where they stand. */
  #place(importer: NativeModule): Map<NativeModule, RecordGroup[]> {
    return ensure(this.#placed, importer, () => {
      const stylesheets = importer.dependencies
        .flatMap((it) => this.compilation.moduleGraph.getModule(it) ?? [])
        .filter(this.known.isExtractedStylesheet);
      const places = new Map<NativeModule, RecordGroup[]>([[importer, []]]);
      for (const group of this.storedIn(importer)) {
        const resource = this.lister.resourceOf(group);
        const own = stylesheets.filter(
          (it) => group.isAdopted && this.known.hasTextOf(it, resource),
        );
        // The rest stays with the importer and with its own text, which comes after all it imports.
        for (const module of own.length > 0 ? own : [...stylesheets.slice(-1), importer]) {
          ensure(places, module, () => []).push(group);
        }
      }
      return places;
    });
  }
}
