import '../shared/platform';

export { InstanceManager, type Class } from '../../core/instance/instance-manager';
export { Ploadin, registerSubclass } from '../../core/instance/ploadin';
export type {
  Assets,
  AssetStage,
  AssetUpdate,
  BundleOptions,
  Chunk,
  ModuleFiles,
  SourcePosition,
  Tag,
} from '../../core/assets/types';
export type { Awaitable } from '../../core/helpers/values';
export type { CompilerRecord, RecordReader } from '../../core/coordinator/types';
export type { ModuleRecord } from '../../core/records/types';
export type { Resolution, ResolveCallback } from '../../core/resolving/types';
export type { Build, EntriesCallback, Rule, RuleCondition } from '../../core/setup/types';
export type { VirtualCallback, VirtualContext, VirtualOptions } from '../../core/virtual/types';
export type { WorkerTransform } from '../../core/workers/types';
export type {
  LoaderCallback,
  LoaderContext,
  LoaderEntry,
  LoaderResult,
  SourceMap,
} from '../../core/bundler/loader-types';
export type {
  AwaitedHook,
  Bundler,
  BundlerName,
  Compilation,
  Compiler,
  Environment,
  Hook,
  JsonValue,
  Logger,
  Stats,
  StatsJson,
  TapOptions,
} from '../../core/bundler/types';
