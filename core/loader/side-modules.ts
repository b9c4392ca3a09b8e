/**
 * `emitModule`. A side module's request runs the emitting loader again, behind the side loader, which
 * picks one of the emitted modules. So it is cached and rebuilt like any other, and keeps its request
 * when its code changes, which hot updates need.
 */
import { basename } from 'node:path';
import { dependOnNoOwnFile } from '../bundler/fileless';
import type { HostContext, HostModule } from '../bundler/host';
import type { SourceMap } from '../bundler/loader-types';
import { splitRequest } from '../bundler/request';
import { describe, problem } from '../helpers/errors';
import { sharedByCopies } from '../helpers/shared';
import { ensure } from '../helpers/values';

/** A side module is imported for its effect, whatever the package says of its files. */
export const SIDE_MODULE_RULE = { test: /\.ploadin(-\d+)?\./, sideEffects: true };

export interface Emitted {
  readonly code: string | Buffer;
  readonly map: SourceMap | undefined;
}

/** What the side loader's query holds. */
interface Wanted {
  readonly plugin: string;
  /** Which of the emitted modules. */
  readonly index: number;
  readonly suffix: string;
  /** How many loaders to its right are the emitting module's. */
  readonly loaders: number;
  /** The base name of the emitting module's file. */
  readonly of: string;
}

/** For a side module that is being built: what has been emitted, by the index of its side loader. */
const reruns = sharedByCopies(
  'reruns',
  () => new WeakMap<HostModule, Map<number, { end: number; emitted: readonly Emitted[] }>>(),
);

/** Whether the current loader runs only to emit again. What else it does has been done before. */
export function isRerun({ _module, loaderIndex }: HostContext): boolean {
  const picks = reruns.get(_module);
  return picks !== undefined && [...picks.keys()].some((index) => index < loaderIndex);
}

export function isPicked({ _module, loaderIndex }: HostContext): boolean {
  return reruns.get(_module)?.has(loaderIndex - 1) ?? false;
}

/** Gives the side loader to the left of the current loader, if there is one, what that has emitted. */
export function handOver({ _module, loaderIndex }: HostContext, emitted: readonly Emitted[]): void {
  const rerun = reruns.get(_module)?.get(loaderIndex - 1);
  if (rerun) rerun.emitted = emitted;
}

/** The current loader and those to its right, with the resource. */
export function chainOf({ _module, loaders, loaderIndex }: HostContext): string[] {
  const end = Math.min(...Array.from(reruns.get(_module)?.values() ?? [], (it) => it.end));
  return [...loaders.slice(loaderIndex, end).map(({ request }) => request!), _module.resource!];
}

export function requestFor(
  context: HostContext,
  sideLoader: string,
  { plugin, index, suffix }: Omit<Wanted, 'loaders' | 'of'>,
): string {
  if (typeof suffix !== 'string' || !/^\.[\w.-]+$/.test(suffix)) {
    throw problem(
      plugin,
      `emitModule() got the suffix ${describe(suffix)}. Give one such as ".css".`,
    );
  }
  const chain = chainOf(context);
  const of = basename(splitRequest(chain.at(-1)!).path);
  const query = new URLSearchParams({
    plugin,
    index: `${index}`,
    suffix,
    loaders: `${chain.length - 1}`,
    of,
  });
  const name = `./${nameOf(basename(context.resourcePath).replace(/[#?]/g, '_'), index, suffix)}`;
  return `${name}!=!${context.utils.contextify(context.context, [`${sideLoader}?${query}`, ...chain].join('!'))}`;
}

function nameOf(path: string, index: number, suffix: string): string {
  return `${path}.ploadin${index > 0 ? `-${index}` : ''}${suffix}`;
}

function pickOf({ loaders, loaderIndex, _module }: HostContext): Wanted | undefined {
  const query = Object.fromEntries(new URLSearchParams(loaders[loaderIndex]!.query));
  // A loader may hand its own chain to the files that it imports.
  if (query.of !== basename(splitRequest(_module.resource!).path)) return undefined;
  return { ...query, index: Number(query.index), loaders: Number(query.loaders) } as Wanted;
}

export function pitch(this: HostContext): void {
  const { _module, loaders, loaderIndex } = this;
  const pick = pickOf(this);
  const end = loaderIndex + 1 + (pick?.loaders ?? 0);
  // These are meant for the side module's code, and would get that of the emitting module.
  for (const loader of loaders.slice(end))
    Object.assign(loader, { pitchExecuted: true, normalExecuted: true });
  if (pick) ensure(reruns, _module, () => new Map()).set(loaderIndex, { end, emitted: [] });
}

export function pick(this: HostContext, ...given: [Buffer, SourceMap?, unknown?]): void {
  const wanted = pickOf(this);
  if (!wanted) return this.callback(null, ...given);
  const { plugin, index, suffix } = wanted;
  const rerun = reruns.get(this._module)!.get(this.loaderIndex)!;
  const emitted = rerun.emitted[index];
  rerun.emitted = [];
  if (!emitted) {
    const remedy = 'Make the same calls of emitModule() for the same content.';
    throw problem(plugin, `Its loader did not emit "${suffix}" when it ran again. ${remedy}`);
  }
  // To the loaders that follow, it is a file beside the emitting module.
  const value = nameOf(this.resourcePath, index, suffix);
  Object.defineProperty(this, 'resourcePath', { value, configurable: true, writable: true });
  dependOnNoOwnFile(this, value);
  this.callback(null, emitted.code, emitted.map);
}
