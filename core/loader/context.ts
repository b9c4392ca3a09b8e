/** The context that `loader` and `pitch` get: the native one, with the differences evened out. */
import { problem } from '../helpers/errors';
import type { HostContext, HostModule } from '../bundler/host';
import { lazy } from '../helpers/lazy';
import { ensure } from '../helpers/values';
import type { Call } from './call';
import type { LoaderContext } from '../bundler/loader-types';

const schemaUtils = lazy<typeof import('schema-utils')>('schema-utils');
const VIEW = Symbol.for('ploadin.context');

// By module, because a bundler may use one context per phase and copy its own `data` as JSON.
const pitchData = new WeakMap<HostModule, Record<string, unknown>[]>();

/** Members that a bundler lacks or gets wrong, by name. */
export type ContextMembers = Readonly<
  Record<string, (context: HostContext, plugin: string) => unknown>
>;

export class ContextView implements ProxyHandler<HostContext> {
  readonly context: LoaderContext;
  data: Record<string, unknown> | undefined;

  constructor(
    readonly native: HostContext,
    readonly call: Call,
    readonly options: object | undefined,
    readonly members: ContextMembers,
    readonly resourcePath: string,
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

  get(native: HostContext, key: string | symbol): unknown {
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
        return this.resourcePath;
      case 'resource':
        if (this.resourcePath === native.resourcePath) return native.resource;
        return this.resourcePath + native.resourceQuery + native.resourceFragment;
      case 'mode':
        return native.mode ?? 'production';
      case 'hashFunction':
      case 'hashDigest':
      case 'hashDigestLength':
      case 'hashSalt':
        return native._compilation.outputOptions[key];
      case 'query':
        return this.options ?? '';
      case 'getOptions':
        return (schema?: object) => this.#getOptions(schema);
      default:
        return Object.hasOwn(this.members, key)
          ? this.members[key as string]!(native, this.call.plugin)
          : Reflect.get(native, key);
    }
  }

  #getOptions(schema?: object): object {
    const options = this.options ?? {};
    if (schema) {
      schemaUtils().validate(schema, options, { name: this.call.plugin, baseDataPath: 'options' });
    }
    return options;
  }
}

/** The native context behind one that a running loader holds. */
export function nativeContextOf(context: unknown, plugin: string): HostContext {
  const view = (context as { [VIEW]?: ContextView } | undefined)?.[VIEW];
  if (view?.call.hasEnded) {
    throw problem(plugin, 'record() was called after the loader ended. Await the work first.');
  }
  const native = view?.native ?? (context as HostContext | undefined);
  if (native?._module && native._compiler?.hooks) return native;
  throw problem(plugin, 'record() got no loader context. Call this.record(context, data).');
}

/** A context member that throws, for what a bundler cannot do. */
export function unavailable(detail: string): ContextMembers[string] {
  return (_context, plugin) => () => {
    throw problem(plugin, detail);
  };
}
