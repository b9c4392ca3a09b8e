/** What timing knows of each bundler, and of loaders that work for others. */
import { isOf, sendsLoadersAway } from '../../adapters/shared/known-packages';
import type { NativeLoader } from '../../core/bundler/native';
import type { Bundler } from '../../core/bundler/types';

type Fields = Record<string, unknown>;

/** Whether a plugin only passes its options to Rust. rspack does not export their base class. */
export function isNativePlugin({ name }: Bundler, plugin: object): boolean {
  return name === 'rspack' && 'affectedHooks' in plugin && 'raw' in plugin;
}

/** Why a `use` item does not run on the main JavaScript thread, if it does not. */
export function whyOffThread({ name }: Bundler, item: Fields, rule: Fields): string | undefined {
  if (name === 'webpack')
    return rule.threads ? 'its rule has "threads", so it may run in another thread' : undefined;
  if (String(item.loader).startsWith('builtin:')) return 'it is a native loader';
  return item.parallel ? 'it has "parallel", so it runs in another thread' : undefined;
}

/** Why the loaders to the right of this package's loader do not run here, if they do not. */
export function whyLaterLoadersLeave(loaderPackage: string): string | undefined {
  return sendsLoadersAway(loaderPackage) ? 'thread-loader runs it in another process' : undefined;
}

/** The name of the plugin that unplugin's loader works for. Version 1 passes only that name. */
export function pluginBehind({ path, options }: NativeLoader): string | undefined {
  const { plugin, unpluginName } = Object(options) as {
    plugin?: { name?: string };
    unpluginName?: string;
  };
  return isOf('unplugin', path) ? (plugin?.name ?? unpluginName) : undefined;
}
