/** What the loader files export. */
import { platform } from '../adapter';
import { hubOf } from '../compiler-state';
import { problem } from '../helpers/errors';
import type { HostContext } from '../bundler/host';
import type { AnyPloadin } from './registry';
import { Call } from '../loader/call';
import { ContextView } from '../loader/context';
import { follow, isForeign, readEntryOptions, type EntryOptions } from './link';
import { hasNoLoader } from './misuse';
import { fromReturned, toContent, type Input, type Output } from '../loader/result';
import { readMap } from '../loader/source-map';
import type { SourceMap } from '../bundler/loader-types';

/** The loader files are all `raw`, so that content which is passed on stays the same bytes. */
export function runLoader(
  this: HostContext,
  bytes: Buffer,
  map?: SourceMap | string,
  meta?: unknown,
): void {
  const entry = readEntryOptions(this.getOptions());
  if (refuseOtherThread(this, entry)) return;
  const { name } = entry.ploadin;
  const instance = follow(entry.ploadin, this._compiler);
  const method = entry.transform ?? instance.loader;
  if (!method && !instance.pitch) throw hasNoLoader(name);

  const untouched: Output = [bytes, map, meta];
  const isRaw = (instance.constructor as { raw?: boolean }).raw;
  const content = isRaw ? bytes : decode(bytes);
  if (!method || entry.matches?.(isRaw ? decode(bytes) : (content as string)) === false) {
    return this.callback(null, ...untouched);
  }

  const view = begin(this, entry, instance, {
    resourcePath: this.resourcePath,
    content,
    untouched,
  });
  if (instance.pitch) view.endPitch();
  view.call.run(() => {
    if (instance.pitch && !view.data) {
      throw problem(name, 'asLoader was read before pitch was assigned. Assign pitch first.');
    }
    const incoming = readMap(map, name, "the previous loader's");
    return Reflect.apply(method, instance, [view.context, content, incoming, meta]);
  });
}

export function runPitch(this: HostContext, remaining: string, preceding: string): void {
  const entry = readEntryOptions(this.getOptions());
  if (refuseOtherThread(this, entry)) return;
  const instance = follow(entry.ploadin, this._compiler);
  if (!instance.pitch) return;

  const view = begin(this, entry, instance);
  view.call.run(() => instance.pitch!(view.context, remaining, preceding, view.beginPitch()));
}

function begin(
  native: HostContext,
  { ploadin: { name }, options }: EntryOptions,
  instance: AnyPloadin,
  input?: Input,
): ContextView {
  const { contextMembers } = platform.adapterFor(native._compiler, name);
  if (instance.cacheKey) {
    const member = hubOf(native._compiler)?.members.get(instance);
    if (member) member.stampKey(native);
    // Nothing watches the key of an instance that is not a plugin, so its results cannot be kept.
    else native.cacheable(false);
  }
  const call = new Call(name, input ? 'loader' : 'pitch', native.async(), {
    returned: (value) => fromReturned(value, name, input),
    calledBack: (content, map, meta) =>
      content === undefined
        ? (input?.untouched ?? [])
        : [toContent(content, name), readMap(map, name), meta],
    late: (error) => native._compilation.errors.push(error),
  });
  return new ContextView(native, call, options, contextMembers);
}

function refuseOtherThread(native: HostContext, { ploadin }: EntryOptions): boolean {
  if (!isForeign(ploadin)) return false;
  // Emitted, because an error thrown in another thread does not always arrive whole.
  native.emitError(
    problem(
      ploadin.name,
      'asLoader runs in another thread here, where its instance does not exist. Move it before ' +
        '"thread-loader" in "use", or to a rule without "parallel" or "threads". To use threads, ' +
        'see build.rule({ worker }).',
    ),
  );
  native.callback(null, '');
  return true;
}

function decode(bytes: Buffer): string {
  const text = bytes.toString();
  return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
}
