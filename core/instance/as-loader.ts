/** What the loader files export: each finds the instance of a `use` item, and runs it. */
import { platform } from '../compiler/adapter';
import { addDependency } from '../bundler/dependencies';
import type { NativeContext } from '../bundler/native';
import type { SourceMap } from '../bundler/loader-types';
import { stateOf } from '../compiler/state';
import { withUnknownInputs } from '../inputs/inputs';
import { runLoader, runPitch, type FollowedCall, type FoundLoader } from '../loader/run';
import { follow, isForeign, readEntryOptions } from './link';

let sideLoader: string | undefined;

export function loader(
  this: NativeContext,
  bytes: Buffer,
  map?: SourceMap | string,
  meta?: unknown,
): void {
  const found = find(this);
  if (found) runLoader(this, found, [bytes, map, meta]);
}

export function pitch(this: NativeContext, remaining: string, preceding: string): void {
  const found = find(this);
  if (found) runPitch(this, found, remaining, preceding);
}

function find(context: NativeContext): FoundLoader | undefined {
  const use = readEntryOptions(context.getOptions());
  const { name } = use.ploadin;
  if (isForeign(use.ploadin)) {
    platform.reportOtherThread(context, name, 'isForAnyKind' in use ? 'rule' : 'asLoader');
    return void context.callback(null, '');
  }

  const compiler = context._compiler;
  const instance = follow(use.ploadin, compiler);
  const { env, contextMembers, caches, setSideEffects, hashEscape } = platform.adapterFor(
    compiler,
    name,
  );
  const state = stateOf(compiler);
  const followCall = (): FollowedCall => {
    const applied = state?.plugins.get(instance);
    if (!applied) return withUnknownInputs(context, instance, caches);
    const call = applied.followCall((dependency) => addDependency(context, dependency));
    return { run: call.run, end: () => (call.end(), applied.addInputsTo(context, use)) };
  };
  sideLoader ??= platform.pathOf('side-loader');
  const resourcePath = state?.virtuals.shown(context.resourcePath) ?? context.resourcePath;
  const forSideModules = {
    sideLoader,
    hashEscape,
    setSideEffects,
    hasSideModuleRule: !!state?.hasSideModuleRule,
  };
  const rebuildAtNextStart = (): void => (state?.inputs ?? caches).rebuildAtNextStart(context);
  return {
    name,
    instance,
    use,
    env,
    contextMembers,
    resourcePath,
    followCall,
    rebuildAtNextStart,
    ...forSideModules,
  };
}
