import type { Awaitable } from '../helpers/values';
import type { ModuleRecord } from '../records/types';

/** Gives a virtual module's code. */
export type Generate<Data> = (source: {
  readonly records: ModuleRecord<Data>[];
  readonly addDependency: (path: string) => void;
}) => Awaitable<string>;
