import { Hook, type Fields } from './hook';
import type { CompatSettings, HookFilters } from '../types';

const HOOKS = [
  ...['options', 'watchChange', 'buildStart', 'resolveId', 'load', 'transform', 'buildEnd'],
  ...['renderStart', 'renderChunk', 'generateBundle', 'writeBundle', 'closeBundle', 'closeWatcher'],
] as const;

export type HookName = (typeof HOOKS)[number];

/** Hooks of Rollup that would change the output, and that are never called here. */
const LEFT_OUT = [
  ...['moduleParsed', 'resolveDynamicImport', 'resolveImportMeta', 'resolveFileUrl'],
  ...['outputOptions', 'renderDynamicImport', 'banner', 'footer', 'intro', 'outro'],
];

/** All that a plugin's results depend on, apart from files. Exactly one field is set. */
export interface Key {
  /**
   * Goes into the options of its rules, and so into the version of the persistent cache. That costs
   * nothing for each module.
   */
  readonly lasting?: object;
  /** Becomes the cache key of its parts, so that only its own modules are built again at each start. */
  readonly ofThisStart?: object;
}

/** One wrapped plugin in one compiler. */
export class WrappedPlugin {
  readonly name: string;
  readonly hooks: Partial<Record<HookName, Hook>> = {};
  readonly isStateful: boolean;
  readonly leftOut: readonly string[];
  /** What it has asked to watch as this build started. Its results may depend on all of that. */
  readonly watched = new Set<string>();

  constructor(
    readonly plugin: Fields,
    { filter = {}, stateful = false }: CompatSettings,
    readonly key: Key,
    projectFolder: string,
  ) {
    this.name = nameOf(plugin);
    this.isStateful = stateful;
    this.leftOut = LEFT_OUT.filter((name) => plugin[name]);
    const folders = [...new Set([process.cwd(), projectFolder])];
    for (const name of HOOKS.filter((it) => plugin[it]))
      this.hooks[name] = new Hook(plugin, name, filter[name as keyof HookFilters], folders);
  }
}

export function nameOf({ name }: Fields): string {
  return typeof name === 'string' && name ? name : 'unnamed plugin';
}
