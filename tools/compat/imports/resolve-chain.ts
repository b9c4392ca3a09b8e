/** Asks the `resolveId` hooks in order, for an import or for `this.resolve`. */
import { dirname, isAbsolute } from 'node:path';
import type { Resolve } from '../plugins/context';
import { hookFailure, plainError, show } from '../errors';
import type { WrappedPlugin } from '../plugins/wrapped-plugin';
import type { Fields } from '../plugins/hook';
import type { PluginContainer } from '../plugins/container';
import { pathIn } from '../modules/ids';

export interface Resolved {
  readonly id: string;
  readonly external: boolean;
  /** The name of the plugin that has answered. */
  readonly resolvedBy: string;
}

/** A plugin that is waiting for `this.resolve` with these arguments, and must not be asked them. */
interface PendingResolve {
  readonly wrapped: WrappedPlugin;
  readonly source: string;
  readonly importer: string | undefined;
}

/** What Rollup's result always has. */
const DEFAULTS = {
  attributes: {},
  meta: {},
  moduleSideEffects: true,
  syntheticNamedExports: false,
};

export class ResolveChain {
  /** The ids with a query that the bundler has found, so that its own rules are meant for them. */
  readonly foundByBundler = new Set<string>();
  /** The requests that have passed all hooks, and are now with the bundler. */
  readonly #handedOn: string[] = [];
  /** Each plugin's `this` when no `this.resolve` is under way, so that no import needs a new one. */
  readonly #plainContexts = new Map<WrappedPlugin, object>();

  constructor(private readonly container: PluginContainer) {}

  /** Whether a `resolve` callback is being asked on behalf of `this.resolve`. */
  hasHandedOn(request: string, importer: string | undefined): boolean {
    return importer?.endsWith('*') === true && this.#handedOn.includes(request);
  }

  async ask(
    source: string,
    importer: string | undefined,
    options: Fields,
    pending: readonly PendingResolve[] = [],
  ): Promise<Resolved | null> {
    const { container } = this;
    for (const { wrapped, hook } of container.tapsOf('resolveId')) {
      const isAsking = pending.some(
        (it) => it.wrapped === wrapped && it.source === source && it.importer === importer,
      );
      if (isAsking || !hook.takesId(source)) continue;
      try {
        const context = this.#contextFor(wrapped, pending);
        const given = { attributes: {}, isEntry: !importer, ...options };
        const result = await hook.handler.call(context, source, importer, given);
        if (result != null) return resolvedFrom(result, source, wrapped);
      } catch (thrown) {
        throw hookFailure(wrapped.name, 'resolveId', thrown);
      }
    }
    return null;
  }

  /** Makes `this.resolve`. */
  resolveFor(wrapped: WrappedPlugin, pending: readonly PendingResolve[] = []): Resolve {
    return async (source, importer, { skipSelf = true, ...options } = {}) => {
      const all = skipSelf ? [...pending, { wrapped, source, importer }] : pending;
      const resolved =
        (await this.ask(source, importer, options, all)) ??
        (await this.#askBundler(source, importer));
      return resolved && { ...DEFAULTS, ...resolved };
    };
  }

  #contextFor(wrapped: WrappedPlugin, pending: readonly PendingResolve[]): object {
    const { container } = this;
    if (pending.length > 0)
      return container.contextFor(wrapped, container.scope, this.resolveFor(wrapped, pending));
    if (!this.#plainContexts.has(wrapped))
      this.#plainContexts.set(wrapped, container.contextFor(wrapped));
    return this.#plainContexts.get(wrapped)!;
  }

  async #askBundler(source: string, importer = ''): Promise<Resolved | null> {
    const { bundler, isExternal, resolvePath } = this.container.build;
    const resolvedBy = bundler.name;
    if (source === '' || source.includes('\0')) return null;

    const folder = isAbsolute(importer) ? dirname(pathIn(importer)) : undefined;
    this.#handedOn.push(source);
    const file = await resolvePath(source, folder)
      .then(async (found) => found ?? isExternal(source, folder))
      .finally(() => this.#handedOn.splice(this.#handedOn.indexOf(source), 1));
    if (typeof file === 'boolean') return file ? { id: source, external: true, resolvedBy } : null;
    const id = file + source.slice(pathIn(source).length);
    if (id !== file) this.foundByBundler.add(id);
    return { id, external: false, resolvedBy };
  }
}

function resolvedFrom(result: unknown, source: string, { name }: WrappedPlugin): Resolved {
  if (result === false) return { id: source, external: true, resolvedBy: name };
  const given = (typeof result === 'string' ? { id: result } : result) as Partial<Resolved>;
  if (typeof given.id === 'string' && given.id)
    return { resolvedBy: name, ...given, id: given.id, external: Boolean(given.external) };
  throw plainError(`It returned ${show(result)}. Return an id, { id }, false or null.`);
}
