/** Runs an instance's `loader` or `pitch` for a bundler. */
import type { NativeContext } from '../bundler/native';
import type { LoaderContext, SourceMap } from '../bundler/loader-types';
import { pendingWorkOf } from '../bundler/pending-work';
import type { Environment } from '../bundler/types';
import { problem } from '../helpers/errors';
import { sharedByCopies } from '../helpers/shared';
import { ensure } from '../helpers/values';
import { Call } from './call';
import { ContextView, resourceOf, type ContextMembers } from './context';
import { Emitter, repeatRun, type SideModuleAdapter } from './emitter';
import { fromReturned, toContent, type Input, type Output } from './result';
import { warnOfScriptAsAsset } from './script-as-asset';
import { readMap, withNamedSources } from '../bundler/source-map';

/** What sets one use of an instance as a loader apart from its others. */
export interface LoaderUse {
  /** The user's own options. */
  readonly options?: object;
  /** Whether the loader gets a module with this content. */
  readonly matches?: (text: string) => boolean;
  /** Whether the instance's `pitch` is left out. */
  readonly skipsPitch?: boolean;
  /** Runs in place of the instance's `loader`. */
  readonly transform?: (context: LoaderContext, content: string | Buffer) => unknown;
  /**
   * There if `build.rule` made it. A function, since one among a loader's options keeps the module on
   * the main thread if another rule asks for threads.
   */
  readonly fromSetup?: () => void;
  /** Whether nothing in its rule says what kind of module it is for. */
  readonly isForAnyKind?: boolean;
  /** There if its rule has `isOutdated`. Notes that the loader has run on a module. */
  readonly onRun?: (context: NativeContext, resource: string) => void;
  /** How messages name `transform`. */
  readonly label?: string;
}

export interface LoaderMethods {
  loader?(
    context: LoaderContext,
    content: string | Buffer,
    map?: SourceMap,
    meta?: unknown,
  ): unknown;
  pitch?(context: LoaderContext, remaining: string, preceding: string, data: object): unknown;
}

/** One call of a plugin's code, whose inputs are noted. */
export interface FollowedCall {
  run<Result>(work: () => Result): Result;
  /** To be called once, when the work has ended. */
  end(): void;
}

/** An instance, found for one module. */
export interface FoundLoader extends SideModuleAdapter {
  readonly name: string;
  readonly instance: LoaderMethods;
  readonly use: LoaderUse;
  readonly env: Environment;
  readonly contextMembers: ContextMembers;
  /** The module's path, as the author's code sees it. */
  readonly resourcePath: string;
  /** To be called before the author's code runs. */
  followCall(): FollowedCall;
  rebuildAtNextStart(): void;
}

const outputWatchers = sharedByCopies(
  'outputWatchers',
  () => new WeakMap<NativeContext, ((content: string | Buffer) => void)[]>(),
);

/** Tells of the new content that instances give one module. */
export function watchOutput(
  context: NativeContext,
  hear: (content: string | Buffer) => void,
): void {
  ensure(outputWatchers, context, () => []).push(hear);
}

export function runsPitch(instance: LoaderMethods, use: LoaderUse): boolean {
  return Boolean(instance.pitch) && !use.skipsPitch;
}

export function hasNoLoader(plugin: string): Error {
  return problem(
    plugin,
    'The plugin is used as a loader but has neither loader() nor pitch(). Define one, or remove the rule.',
  );
}

export function runLoader(
  native: NativeContext,
  found: FoundLoader,
  untouched: [bytes: Buffer, map?: SourceMap | string, meta?: unknown],
): void {
  const { name, instance, use } = found;
  const method = use.transform ?? instance.loader;
  const hasPitch = runsPitch(instance, use);
  if (!method && !hasPitch) throw hasNoLoader(name);

  const [bytes, map, meta] = untouched;
  const isRaw = (instance.constructor as { raw?: boolean }).raw;
  const content = isRaw ? bytes : decode(bytes);
  if (!method || use.matches?.(isRaw ? decode(bytes) : (content as string)) === false) {
    return native.callback(null, ...untouched);
  }

  if (repeatRun(native, content)) {
    const call = found.followCall();
    call.run(call.end);
    return native.callback(null, '');
  }
  const { view, run } = begin(native, found, {
    resourcePath: found.resourcePath,
    content,
    untouched,
  });
  if (hasPitch) view.endPitch();
  run(() => {
    if (hasPitch && !view.data) {
      throw problem(
        name,
        'asLoader was read before pitch was assigned, so the bundler would never call pitch. Assign pitch first.',
      );
    }
    const incoming = readMap(map, name, "the previous loader's");
    return Reflect.apply(method, instance, [view.context, content, incoming, meta]);
  });
}

export function runPitch(
  native: NativeContext,
  found: FoundLoader,
  remaining: string,
  preceding: string,
): void {
  const { instance } = found;
  if (!instance.pitch) return;
  const { view, run } = begin(native, found);
  run(() => instance.pitch!(view.context, remaining, preceding, view.beginPitch()));
}

function begin(
  native: NativeContext,
  found: FoundLoader,
  input?: Input,
): { view: ContextView; run(work: () => unknown): void } {
  const { name } = found;
  const followed = found.followCall();
  const method = input ? 'loader' : 'pitch';
  found.use.onRun?.(native, resourceOf(native, found.resourcePath));
  const callback = native.async();
  const done: typeof callback = (error, ...output) => {
    if (typeof output[1] === 'object')
      output[1] = withNamedSources(output[1] ?? undefined, found.resourcePath);
    if (output[0] && output[0] !== input?.untouched[0]) {
      outputWatchers.get(native)?.forEach((hear) => hear(output[0] as Buffer));
      warnOfScriptAsAsset(native, name, output[0] as Buffer);
    }
    if (!error) view.emitter?.end(view.isRepeatable);
    followed.end();
    callback(error, ...output);
  };
  const call = new Call(name, method, done, {
    waits(fail) {
      const what = `${(input && found.use.label) ?? `${method}()`} on ${found.resourcePath}`;
      return pendingWorkOf(native._compiler).add(name, what, fail);
    },
    returned: (value) => fromReturned(value, name, input),
    calledBack: (content, map, meta): Output =>
      content === undefined
        ? (input?.untouched ?? [])
        : [toContent(content, name), readMap(map, name), meta],
    late: (error) => native._compilation.errors.push(error),
  });
  const view: ContextView = new ContextView(native, call, {
    options: found.use.options,
    env: found.env,
    syntax: found,
    module: found,
    members: found.contextMembers,
    resourcePath: found.resourcePath,
    createEmitter: input && (() => new Emitter(native, name, input, found)),
  });
  return { view, run: (work) => call.run(() => followed.run(work)) };
}

function decode(bytes: Buffer): string {
  const text = bytes.toString();
  return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
}
