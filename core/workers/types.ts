import type { SourceMap } from '../bundler/loader-types';
import type { JsonValue } from '../bundler/types';
import type { Awaitable } from '../helpers/values';

/**
 * The default export of a rule's `worker`. It runs in another thread. Its `data` is recorded, and
 * its `map` is composed with the incoming map.
 */
export type WorkerTransform<Data = JsonValue, Options = Record<string, unknown>> = (input: {
  code: string;
  resource: string;
  options: Options;
}) => Awaitable<{ code?: string; map?: SourceMap | string | null; data?: Data } | undefined>;
