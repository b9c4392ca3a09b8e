import type { CompatSettings, HookFilters } from '../types';
import { ADDONS, Hook, type Fields } from './hook';

const HOOKS = [
  ...['options', 'onLog', 'watchChange', 'buildStart', 'resolveId', 'load', 'transform'],
  ...['shouldTransformCachedModule', 'resolveFileUrl', 'buildEnd', 'outputOptions', 'renderStart'],
  ...ADDONS,
  ...['renderChunk', 'augmentChunkHash', 'renderError', 'generateBundle', 'writeBundle'],
  ...['closeBundle', 'closeWatcher'],
] as const;

export type HookName = (typeof HOOKS)[number];

/** These need Rollup's own parser or its own way to render a module. */
const UNSUPPORTED = [
  'moduleParsed',
  'resolveDynamicImport',
  'resolveImportMeta',
  'renderDynamicImport',
];

/** One hook, with the plugin that it belongs to. */
export interface Tap {
  readonly wrapped: WrappedPlugin;
  readonly hook: Hook;
}

/** One wrapped plugin in one compiler. */
export class WrappedPlugin {
  readonly name: string;
  readonly hooks: Partial<Record<HookName, Hook>> = {};
  readonly unsupportedHooks: readonly string[];
  readonly stateful: boolean | undefined;
  /** Whether its results may come from the persistent cache. */
  readonly isKeptOnDisk: boolean;
  /** What it has asked to watch as this build started. Its results may depend on all of that. */
  readonly watched = new Set<string>();
  /** Behind `this.cache`. Plugins that have the same `cacheKey` share it. */
  cache = new Map<string, unknown>();

  /** `inputs` stands for the plugin's code and options in a cache key, if those are known. */
  constructor(
    readonly plugin: Fields,
    { filter = {}, stateful }: CompatSettings,
    private readonly inputs: object | undefined,
    projectFolder: string,
  ) {
    this.name = nameOf(plugin);
    this.stateful = stateful;
    this.isKeptOnDisk = stateful === false && inputs !== undefined;
    this.unsupportedHooks = UNSUPPORTED.filter((name) => plugin[name]);
    const folders = [...new Set([process.cwd(), projectFolder])];
    for (const name of HOOKS.filter((it) => plugin[it]))
      this.hooks[name] = new Hook(plugin, name, filter[name as keyof HookFilters], folders);
  }

  /**
   * What cached modules depend on through a hook. If its results are not kept on disk, that is only its
   * filters. As the options of a rule, it costs nothing for each module.
   */
  versionOf({ ids, codes }: Hook): object {
    return { filters: [ids, codes], inputs: this.isKeptOnDisk ? this.inputs : undefined };
  }

  /** The cache key of a filter that is a function. */
  keyOf({ includes }: Hook): object | undefined {
    return includes && (this.inputs ?? { start: Math.random() });
  }
}

export function nameOf({ name }: Fields): string {
  return typeof name === 'string' && name ? name : 'unnamed plugin';
}
