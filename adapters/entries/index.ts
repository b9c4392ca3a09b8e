import '../shared/platform';

export { InstanceManager } from '../../core/instance/instance-manager';
export { Ploadin, registerSubclass } from '../../core/instance/ploadin';
export type { Assets, Chunk } from '../../core/assets/types';
export type { ModuleRecord } from '../../core/records/types';
export type { Build, Rule } from '../../core/setup/types';
export type { WorkerTransform } from '../../core/workers/types';
export type {
  LoaderContext,
  LoaderEntry,
  LoaderResult,
  SourceMap,
} from '../../core/bundler/loader-types';
export type {
  Bundler,
  Compilation,
  Compiler,
  Environment,
  Hook,
  JsonValue,
  Logger,
  Stats,
} from '../../core/bundler/types';
