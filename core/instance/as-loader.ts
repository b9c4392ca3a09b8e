/** What the loader files export: each finds the instance of a `use` item, and runs it. */
import { platform } from '../compiler/adapter';
import type { HostContext } from '../bundler/host';
import type { SourceMap } from '../bundler/loader-types';
import { stateOf } from '../compiler/state';
import { problem } from '../helpers/errors';
import { runLoader, runPitch, type FoundLoader } from '../loader/run';
import { isVersioned } from './cache-version';
import { follow, isForeign, readEntryOptions } from './link';

let sideLoader: string | undefined;

export function loader(
  this: HostContext,
  bytes: Buffer,
  map?: SourceMap | string,
  meta?: unknown,
): void {
  const found = find(this);
  if (found) runLoader(this, found, [bytes, map, meta]);
}

export function pitch(this: HostContext, remaining: string, preceding: string): void {
  const found = find(this);
  if (found) runPitch(this, found, remaining, preceding);
}

function find(context: HostContext): FoundLoader | undefined {
  const use = readEntryOptions(context.getOptions());
  const { name } = use.ploadin;
  if (isForeign(use.ploadin)) return void refuseOtherThread(context, name, 'isForAnyKind' in use);

  const compiler = context._compiler;
  const instance = follow(use.ploadin, compiler);
  const { contextMembers, caches, keepImports, hashEscape } = platform.adapterFor(compiler, name);
  const state = stateOf(compiler);
  const onCall = (): void => {
    const applied = state?.plugins.get(instance);
    if (!isVersioned(applied, use)) caches.rebuildAtNextStart(context);
    if (applied) applied.stampKey(context);
    // Nothing watches the key of an instance that is not a plugin, so its results cannot be kept.
    else if (instance.cacheKey) context.cacheable(false);
  };
  sideLoader ??= platform.pathOf('side-loader');
  const resourcePath = state?.virtuals.shown(context.resourcePath) ?? context.resourcePath;
  const forSideModules = {
    sideLoader,
    hashEscape,
    keepImports,
    hasSideModuleRule: !!state?.hasSideModuleRule,
  };
  return { name, instance, use, contextMembers, resourcePath, onCall, ...forSideModules };
}

function refuseOtherThread(context: HostContext, plugin: string, isFromSetup: boolean): void {
  const detail = isFromSetup
    ? 'Its loader runs in another thread here, where the instance does not exist. Give its rule ' +
      'enforce: "post", or turn the threads off, as with "parallel: false" in Vue CLI.'
    : 'asLoader runs in another thread here, where its instance does not exist. Move it before ' +
      '"thread-loader" in "use", or to a rule without "parallel" or "threads". To use threads, ' +
      'see build.rule({ worker }).';
  // Emitted, because an error thrown in another thread does not always arrive whole.
  context.emitError(problem(plugin, detail));
  context.callback(null, '');
}
