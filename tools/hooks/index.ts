export {
  AsyncHook,
  AsyncParallelHook,
  AsyncWaterfallHook,
  SyncHook,
  SyncWaterfallHook,
} from './kinds';
export { PluginSystem, type PluginApis } from './plugin-system';
export type { Plugin } from './types';
export type { TapOptions } from '../../core/bundler/types';
