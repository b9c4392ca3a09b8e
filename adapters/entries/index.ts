import '../platform';

export { InstanceManager } from '../../core/instance/instance-manager';
export { Ploadin, registerSubclass } from '../../core/instance/ploadin';
export type {
  Assets,
  Build,
  Chunk,
  ModuleRecord,
  Rule,
  WorkerTransform,
} from '../../core/setup/types';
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
  JsonValue,
  Logger,
  Stats,
} from '../../core/bundler/types';
