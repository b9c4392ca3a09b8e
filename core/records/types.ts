import type { JsonValue } from '../bundler/types';

/** One call of `record`. */
export interface ModuleRecord<Data = JsonValue> {
  /** The module's absolute path with its query and fragment, or a virtual module's id. */
  resource: string;
  /** What was recorded. */
  data: Data;
}
