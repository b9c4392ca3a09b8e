export {
  AsyncHook,
  AsyncParallelHook,
  AsyncWaterfallHook,
  SyncHook,
  SyncWaterfallHook,
} from './kinds';
export { PluginSystem, type PluginApis } from './plugin-system';
export type { DebugEvent, DebugOptions } from './debug';
export type { AnyListener, Failure, Hook, HookType, Listener } from './hook';
export type { AwaitingHook } from './kinds';
export type { PerformanceEvent, PerformanceMonitor } from './performance';
export type { HookClasses } from './plugin-system';
export type { EachEvent, ErrorEvent, Lifecycle, Listeners, Plugin } from './types';
export type { TapOptions } from '../../core/bundler/types';
export type { Awaitable } from '../../core/helpers/values';
