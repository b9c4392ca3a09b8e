import type { JsonValue } from '../bundler/types';
import type { ModuleRecord } from '../records/types';

/** A record, and the compiler whose build has it. */
export interface CompilerRecord<Data = JsonValue> extends ModuleRecord<Data> {
  /** The `name` of that compiler's configuration, if it has one. */
  compiler: string | undefined;
}

/** Reads this instance's records in other compilers, such as those of a configuration array. */
export interface RecordReader<Data = JsonValue> {
  /**
   * Gives the records in the compiler of this name. It waits until that compiler has built its
   * modules. It rejects if no answer can come.
   *
   * @example
   * build.virtual('virtual:islands', async ({ recordsOf }) => {
   *   return `export default ${JSON.stringify(await recordsOf('server'))};`;
   * });
   */
  readonly recordsOf: (name: string) => Promise<ModuleRecord<Data>[]>;
  /**
   * Gives the records in this compiler and in each other that has the instance, sorted by the
   * compiler's name first. A compiler that must wait for this one is left out.
   */
  readonly allRecords: () => Promise<CompilerRecord<Data>[]>;
}
