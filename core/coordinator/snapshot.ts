import { ensure } from '../helpers/values';
import type { RecordLister } from '../records/list';
import type { ModuleData } from '../records/module-data';

/** The records that one compiler has at one step of its build, for other compilers to read. */
export class Snapshot {
  readonly #texts = new Map<string, string>();

  constructor(
    private readonly lister: Pick<RecordLister, 'sorted'>,
    readonly data: readonly ModuleData[],
  ) {}

  /** One instance's records as JSON. */
  textOf(owner: string): string {
    return ensure(this.#texts, owner, () => JSON.stringify(this.lister.sorted(this.data, owner)));
  }
}
