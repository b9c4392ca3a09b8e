/**
 * `emitModule`. A side module's request runs the emitting loader again, behind the side loader, which
 * picks one of the emitted modules. So it is cached and rebuilt like any other, and keeps its request
 * when its code changes, which hot updates need.
 */
import { basename } from 'node:path';
import { dependOnNoOwnFile } from '../bundler/fileless';
import { beforeLoaders, LAST } from '../bundler/hooks';
import type {
  NativeClasses,
  NativeCompilation,
  NativeContext,
  NativeModule,
} from '../bundler/native';
import type { SourceMap } from '../bundler/loader-types';
import { splitRequest } from '../bundler/request';
import { problem } from '../helpers/errors';
import { sharedByCopies } from '../helpers/shared';
import { ensure } from '../helpers/values';
import { SIDE_MODULE_RULE, sidePathOf, wantedBy, type Wanted } from './side-requests';

/** What the side loader needs of an adapter. */
export interface SideLoaderAdapter {
  readonly classes: NativeClasses;
  /** What goes wrong where the bundler treats a side module by the emitting file's name. */
  flawOfSideModule(context: NativeContext): string | undefined;
}

/** What a loader gets. */
export type Given = [content: Buffer, map?: SourceMap, meta?: unknown];

export interface Emitted {
  readonly code: string | Buffer;
  readonly map: SourceMap | undefined;
}

/** For a side module that is being built: what has been emitted, by the index of its side loader. */
const reruns = sharedByCopies(
  'reruns',
  () => new WeakMap<NativeModule, Map<number, { end: number; emitted: readonly Emitted[] }>>(),
);

/** Whether the current loader runs only to emit again. What else it does has been done before. */
export function isRerun({ _module, loaderIndex }: NativeContext): boolean {
  const picks = reruns.get(_module);
  return picks !== undefined && [...picks.keys()].some((index) => index < loaderIndex);
}

export function isPicked({ _module, loaderIndex }: NativeContext): boolean {
  return reruns.get(_module)?.has(loaderIndex - 1) ?? false;
}

/** Gives the side loader to the left of the current loader, if there is one, what that has emitted. */
export function handOver(
  { _module, loaderIndex }: NativeContext,
  emitted: readonly Emitted[],
): void {
  const rerun = reruns.get(_module)?.get(loaderIndex - 1);
  if (rerun) rerun.emitted = emitted;
}

/** The current loader and those to its right, with the resource. */
export function chainOf({ _module, loaders, loaderIndex }: NativeContext): string[] {
  const end = Math.min(...Array.from(reruns.get(_module)?.values() ?? [], (it) => it.end));
  return [...loaders.slice(loaderIndex, end).map(({ request }) => request!), _module.resource!];
}

function pickOf({ loaders, loaderIndex, _module }: NativeContext): Wanted | undefined {
  const wanted = wantedBy(loaders[loaderIndex]!.query);
  // A loader may hand its own chain to the files that it imports.
  return wanted.of === basename(splitRequest(_module.resource!).path) ? wanted : undefined;
}

const watched = new WeakSet<NativeCompilation>();

/** The loaders that run again have reported their problems with the emitting module. */
function muteReruns(context: NativeContext, classes: NativeClasses): void {
  for (const method of ['emitWarning', 'emitError'] as const) {
    const emit = context[method];
    context[method] = (error) => void (isRerun(context) || emit(error));
  }
  // A bundler may make another context for the phase after the pitches.
  const { _compilation: compilation } = context;
  if (watched.has(compilation)) return;
  watched.add(compilation);
  beforeLoaders(compilation, classes, { name: 'ploadin', stage: LAST }, (later, module) => {
    if (reruns.has(module)) muteReruns(later, classes);
  });
}

export function pitch(context: NativeContext, adapter: SideLoaderAdapter): string | void {
  const { _module, loaders, loaderIndex } = context;
  const { script } = wantedBy(loaders[loaderIndex]!.query);
  if (script !== undefined) return script;
  const pick = pickOf(context);
  const end = loaderIndex + 1 + (pick?.loaders ?? 0);
  // These are meant for the side module's code, and would get that of the emitting module.
  for (const loader of loaders.slice(end))
    Object.assign(loader, { pitchExecuted: true, normalExecuted: true });
  if (!pick) return;
  ensure(reruns, _module, () => new Map()).set(loaderIndex, { end, emitted: [] });
  muteReruns(context, adapter.classes);
}

export function pick(context: NativeContext, adapter: SideLoaderAdapter, given: Given): void {
  const wanted = pickOf(context);
  if (!wanted) return context.callback(null, ...given);
  const { plugin, index, suffix } = wanted;
  const rerun = reruns.get(context._module)!.get(context.loaderIndex)!;
  const emitted = rerun.emitted[index];
  rerun.emitted = [];
  if (!emitted) {
    const remedy = 'Make the same calls of emitModule() for the same content.';
    throw problem(
      plugin,
      `The loader was run again to get its "${suffix}" side module, but did not emit it this time. ${remedy}`,
    );
  }
  // To the loaders that follow, it is a file beside the emitting module.
  const value = sidePathOf(context, wanted);
  Object.defineProperty(context, 'resourcePath', { value, configurable: true, writable: true });
  // css-loader reads this first, and the CSS extraction of rspack 2.3 sets it to the emitting file.
  if (context._module.matchResource && !SIDE_MODULE_RULE.test.test(context._module.matchResource))
    context._module.matchResource = value;
  dependOnNoOwnFile(context, value);
  const flaw = adapter.flawOfSideModule(context);
  if (flaw)
    context.emitWarning(problem(plugin, `The loader emitted a "${suffix}" side module. ${flaw}`));
  context.callback(null, emitted.code, emitted.map);
}
