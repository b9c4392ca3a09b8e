import type { JsonValue } from '../bundler/types';

/** A value that the loader has stored with `this.record`, and the module that it belongs to. */
export interface ModuleRecord<Data = JsonValue> {
  /** The module's absolute path with its query and fragment, or a virtual module's id. */
  resource: string;
  /** The value that was recorded. */
  data: Data;
}
