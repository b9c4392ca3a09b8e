/** Asks the `resolveId` hooks in order, for an import or for `this.resolve`. */
import { dirname, isAbsolute } from 'node:path';
import type { Resolve } from './context';
import { hookFailure, plainError, show } from './errors';
import type { Guest } from './wrapped-plugin';
import type { Fields } from './hook';
import type { Host } from './container';
import { pathIn } from './ids';

export interface Resolved {
  readonly id: string;
  readonly external: boolean;
  /** The name of the plugin that has answered. */
  readonly resolvedBy: string;
}

/** A plugin that is waiting for `this.resolve` with these arguments, and must not be asked them. */
interface Asker {
  readonly guest: Guest;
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
  readonly #plainContexts = new Map<Guest, object>();

  constructor(private readonly host: Host) {}

  /** Whether a `resolve` callback is being asked on behalf of `this.resolve`. */
  hasHandedOn(request: string, importer: string | undefined): boolean {
    return importer?.endsWith('*') === true && this.#handedOn.includes(request);
  }

  async ask(
    source: string,
    importer: string | undefined,
    options: Fields,
    askers: readonly Asker[] = [],
  ): Promise<Resolved | null> {
    const { host } = this;
    for (const { guest, hook } of host.tapsOf('resolveId')) {
      const isAsking = askers.some(
        (it) => it.guest === guest && it.source === source && it.importer === importer,
      );
      if (isAsking || !hook.takesId(source)) continue;
      try {
        const context = this.#contextFor(guest, askers);
        const given = { attributes: {}, isEntry: !importer, ...options };
        const result = await hook.handler.call(context, source, importer, given);
        if (result != null) return resolvedFrom(result, source, guest);
      } catch (thrown) {
        throw hookFailure(guest.name, 'resolveId', thrown);
      }
    }
    return null;
  }

  /** Makes `this.resolve`. */
  resolveFor(guest: Guest, askers: readonly Asker[] = []): Resolve {
    return async (source, importer, { skipSelf = true, ...options } = {}) => {
      const all = skipSelf ? [...askers, { guest, source, importer }] : askers;
      const resolved =
        (await this.ask(source, importer, options, all)) ??
        (await this.#askBundler(source, importer));
      return resolved && { ...DEFAULTS, ...resolved };
    };
  }

  #contextFor(guest: Guest, askers: readonly Asker[]): object {
    const { host } = this;
    if (askers.length > 0)
      return host.contextFor(guest, host.scope, this.resolveFor(guest, askers));
    if (!this.#plainContexts.has(guest)) this.#plainContexts.set(guest, host.contextFor(guest));
    return this.#plainContexts.get(guest)!;
  }

  async #askBundler(source: string, importer = ''): Promise<Resolved | null> {
    const { bundler, isExternal, resolvePath } = this.host.build;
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

function resolvedFrom(result: unknown, source: string, { name }: Guest): Resolved {
  if (result === false) return { id: source, external: true, resolvedBy: name };
  const given = (typeof result === 'string' ? { id: result } : result) as Partial<Resolved>;
  if (typeof given.id === 'string' && given.id)
    return { resolvedBy: name, ...given, id: given.id, external: Boolean(given.external) };
  throw plainError(`It returned ${show(result)}. Return an id, { id }, false or null.`);
}
