export {
  AsyncHook,
  AsyncParallelHook,
  AsyncWaterfallHook,
  SyncHook,
  SyncWaterfallHook,
} from '../../core/hooks/kinds';
export { PluginSystem, type PluginApis } from '../../core/hooks/plugin-system';
export type { Plugin } from '../../core/hooks/types';
export type { TapOptions } from '../../core/bundler/types';
