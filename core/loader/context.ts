/** The context that `loader` and `pitch` get: the native one, with the differences evened out. */
import { addDependency, dependencyOn } from '../bundler/dependencies';
import { problem } from '../helpers/errors';
import type { NativeContext, NativeModule } from '../bundler/native';
import { lazy } from '../helpers/lazy';
import { sharedByCopies } from '../helpers/shared';
import { ensure } from '../helpers/values';
import type { Call } from './call';
import { emitAsset } from './emit-asset';
import type { Emitter } from './emitter';
import { isRerun } from './side-modules';
import type { RequestSyntax } from './side-requests';
import type { LoaderContext } from '../bundler/loader-types';
import type { Environment } from '../bundler/types';

const schemaUtils = lazy<typeof import('schema-utils')>('schema-utils');
const VIEW = Symbol.for('ploadin.context');

// By module, because a bundler may use one context per phase and copy its own `data` as JSON.
const pitchData = sharedByCopies(
  'pitchData',
  () => new WeakMap<NativeModule, Record<string, unknown>[]>(),
);

/** Members that a bundler lacks or gets wrong, by name. */
export type ContextMembers = Readonly<
  Record<string, (context: NativeContext, plugin: string) => unknown>
>;

/** What the view of one call shows in place of the native context's members. */
interface Shown {
  readonly options: object | undefined;
  readonly members: ContextMembers;
  readonly resourcePath: string;
  readonly env: Environment;
  readonly syntax: RequestSyntax;
  readonly module: {
    rebuildAtNextStart(): void;
    setSideEffects(context: NativeContext, hasAny: boolean): void;
  };
  /** A pitch has none. */
  readonly createEmitter: (() => Emitter) | undefined;
}

export class ContextView implements ProxyHandler<NativeContext> {
  readonly context: LoaderContext;
  data: Record<string, unknown> | undefined;
  emitter: Emitter | undefined;
  /** Whether all that the call depends on shows in its dependencies. */
  isRepeatable = true;

  constructor(
    readonly native: NativeContext,
    readonly call: Call,
    private readonly shown: Shown,
  ) {
    this.context = new Proxy(native, this) as unknown as LoaderContext;
  }

  /** Makes the `data` of a pitch, and keeps it for the loader. */
  beginPitch(): Record<string, unknown> {
    const { _module, loaderIndex } = this.native;
    return (this.data = ensure(pitchData, _module, () => [])[loaderIndex] = {});
  }

  /** Takes over the `data` that the pitch left, so that it does not live as long as the module. */
  endPitch(): void {
    const kept = pitchData.get(this.native._module);
    this.data = kept?.[this.native.loaderIndex];
    delete kept?.[this.native.loaderIndex];
  }

  get(native: NativeContext, key: string | symbol): unknown {
    switch (key) {
      case VIEW:
        return this;
      case 'async':
        return this.call.async;
      case 'callback':
        return this.call.callback;
      case 'data':
        return (this.data ??= {});
      case 'resourcePath':
        return this.shown.resourcePath;
      case 'resource':
        return resourceOf(native, this.shown.resourcePath);
      case 'moduleType':
        return native._module.type;
      case 'layer':
        return native._module.layer || undefined;
      case 'mode':
        return native.mode ?? 'production';
      case 'env':
        return this.shown.env;
      case 'emitAsset':
        return (name: unknown, content: unknown) =>
          emitAsset(this.native, { ...this.shown.syntax, plugin: this.call.plugin }, name, content);
      case 'hashFunction':
      case 'hashDigest':
      case 'hashDigestLength':
      case 'hashSalt':
        return native._compilation.outputOptions[key];
      case 'query':
        return this.shown.options ?? '';
      case 'getOptions':
        return (schema?: object) => this.#getOptions(schema);
      case 'addDependency':
      case 'addContextDependency':
      case 'addMissingDependency':
        return (given: unknown) =>
          addDependency(native, dependencyOn(given, native.rootContext, this.call.plugin));
      case 'emitModule':
        if (this.shown.createEmitter)
          return (this.emitter ??= this.shown.createEmitter()).emitModule;
        return unavailable('emitModule() was called in pitch(). Call it in loader().')(
          native,
          this.call.plugin,
        );
      case 'emitError':
      case 'emitWarning':
      case 'emitFile':
        return isRerun(native) ? () => {} : this.#member(key);
      case 'sideEffects':
        return (flag = true) => this.shown.module.setSideEffects(native, Boolean(flag));
      case 'rebuildAtNextStart':
        this.isRepeatable = false;
        return this.shown.module.rebuildAtNextStart;
      case 'cacheable':
      case 'importModule':
      case 'loadModule':
        this.isRepeatable = false;
        return this.#member(key);
      default:
        return this.#member(key);
    }
  }

  #member(key: string | symbol): unknown {
    const { members } = this.shown;
    return Object.hasOwn(members, key)
      ? members[key as string]!(this.native, this.call.plugin)
      : Reflect.get(this.native, key);
  }

  #getOptions(schema?: object): object {
    const options = this.shown.options ?? {};
    if (schema) {
      schemaUtils().validate(schema, options, { name: this.call.plugin, baseDataPath: 'options' });
    }
    return options;
  }
}

/** `path` is the module's path as the author's code sees it. */
export function resourceOf(native: NativeContext, path: string): string {
  if (path === native.resourcePath) return native.resource;
  return path + native.resourceQuery + native.resourceFragment;
}

/** The native context behind one that a running loader holds. */
export function nativeContextOf(context: unknown, plugin: string): NativeContext {
  const view = (context as { [VIEW]?: ContextView } | undefined)?.[VIEW];
  if (view?.call.hasEnded) {
    throw problem(
      plugin,
      'record() was called after the loader ended. Await the work that records before the loader returns.',
    );
  }
  const native = view?.native ?? (context as NativeContext | undefined);
  if (native?._module && native._compiler?.hooks) return native;
  throw problem(plugin, 'record() got no loader context. Call this.record(context, data).');
}

/** A context member that throws, for what a bundler cannot do. */
export function unavailable(detail: string): ContextMembers[string] {
  return (_context, plugin) => () => {
    throw problem(plugin, detail);
  };
}
