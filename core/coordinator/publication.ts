import { ensure } from '../helpers/values';
import type { RecordLister } from '../records/list';
import type { ModuleData } from '../records/module-data';

/** The modules with records that are in the build only because a derived module imports them. */
interface PublishedDependents {
  readonly data: ReadonlySet<unknown>;
  /** The imports that lead to them. */
  readonly imports: string;
}

/** The records that one compiler has at one moment, for other compilers to read. */
export class Publication {
  readonly #texts = new Map<string, string>();

  constructor(
    private readonly lister: Pick<RecordLister, 'sorted'>,
    private readonly all: readonly ModuleData[],
    readonly dependents: PublishedDependents = { data: new Set(), imports: '' },
  ) {}

  /** One instance's records as JSON. The `base` leaves out those of dependent modules. */
  text(owner: string, part: 'all' | 'base'): string {
    const isWhole = part === 'all' || this.dependents.data.size === 0;
    return ensure(this.#texts, `${isWhole} ${owner}`, () => {
      const data = isWhole ? this.all : this.all.filter((it) => !this.dependents.data.has(it));
      return JSON.stringify(this.lister.sorted(data, owner));
    });
  }
}
