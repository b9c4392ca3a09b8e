// What an example may use without declaring it.

/** The module that each name comes from. */
export const IMPORTS = {
  ploadin: 'Ploadin registerSubclass InstanceManager Build Compiler LoaderContext',
  'ploadin/testing': 'bundlers checkPlugin createProject Note Problem',
  'ploadin/timing': 'TimeAnalyticsPlugin',
  'ploadin/compat': 'fromRollup fromUnplugin',
  'ploadin/extend': 'extend',
  'ploadin/hooks':
    'PluginSystem SyncHook SyncWaterfallHook AsyncHook AsyncWaterfallHook AsyncParallelHook',
};

export const DECLARATIONS = `
declare const plugin: import('ploadin').Ploadin;
declare const build: import('ploadin').Build;
declare const assets: import('ploadin').Assets;
declare const context: import('ploadin').LoaderContext;
declare const content: string;
declare const project: import('ploadin/testing').Project;
declare const hook: import('ploadin/hooks').AsyncHook<[file: string]>;
declare const system: import('ploadin/hooks').PluginSystem<{
  title: import('ploadin/hooks').SyncWaterfallHook<{ text: string }>;
}>;

declare class TonesPlugin {}
declare function pluginReact(): object;
declare function flag(name: string): boolean;
declare function yaml(options?: { safe?: boolean }): object;
declare const Icons: { raw(options: { compiler: string }, meta: object): object };
declare module '@rollup/plugin-yaml';
declare module 'unplugin-icons';
declare module 'virtual:flags';
interface ImportMeta {
  webpackHot: { accept(id?: string, callback?: () => void): void };
}
`;
