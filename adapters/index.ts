import './platform';

export { InstanceManager } from '../core/instance-manager';
export { Ploadin, registerSubclass } from '../core/ploadin';
export type {
  Assets,
  Build,
  Chunk,
  ModuleRecord,
  Rule,
  WorkerTransform,
} from '../core/build/types';
export type { LoaderContext, LoaderEntry, LoaderResult, SourceMap } from '../core/loader/types';
export type { Bundler, Compilation, Compiler, JsonValue, Logger, Stats } from '../core/types';
