/** Asks the `resolveId` hooks in order, for an import or for `this.resolve`. */
import { dirname, isAbsolute, resolve } from 'node:path';
import type { Awaitable } from '../../../adapters/entries/index';
import { andThen } from '../awaitable';
import { plainError, show } from '../errors';
import { pathIn } from '../modules/ids';
import { readOptions } from '../modules/module-options';
import type { PluginContainer } from '../plugins/container';
import type { Call, Resolve } from '../plugins/context';
import type { Fields } from '../plugins/hook';

export interface Resolved extends Fields {
  readonly id: string;
  /** With `true`, an absolute id is imported by a relative path. */
  readonly external: boolean | 'absolute';
  /** The name of the plugin that has answered. */
  readonly resolvedBy: string;
}

/** Far more than plugins need. Hooks that keep asking for new requests would never end. */
const DEEPEST = 100;

export class ResolveChain {
  /** The ids that the bundler has found, so that its own rules are meant for them. */
  readonly foundByBundler = new Set<string>();
  /** The requests that have passed all hooks, and are now with the bundler. */
  readonly #handedOn: string[] = [];

  constructor(private readonly container: PluginContainer) {}

  /** Whether a `resolve` callback is being asked on behalf of `this.resolve`. */
  hasHandedOn(request: string, importer: string | undefined): boolean {
    return importer?.endsWith('*') === true && this.#handedOn.includes(request);
  }

  /** `position` is that of the first hook to ask. */
  ask(
    source: string,
    importer: string | undefined,
    options: Fields,
    call: Call,
    position = 0,
  ): Awaitable<Resolved | null> {
    const { container } = this;
    const tap = container.tapsOf('resolveId')[position];
    if (!tap) return null;
    const { wrapped, hook } = tap;
    const next = () => this.ask(source, importer, options, call, position + 1);
    if (isAsking(call, { wrapped, source, importer }) || !hook.takesId(source)) return next();
    if (!wrapped.isKeptOnDisk && call.effects) call.effects.needsEachStart = true;
    const read = (result: unknown) => resolvedFrom(result, source, importer, wrapped.name);
    return andThen(
      container.call(tap, [source, importer, options], call, read),
      (it) => it ?? next(),
    );
  }

  /** Serves `this.resolve`. */
  readonly resolve: Resolve = async (wrapped, call, source, importer, given = {}) => {
    const { skipSelf, attributes = {}, custom, importerAttributes, isEntry = !importer } = given;
    const { effects, loaderContext, pending = [] } = call;
    const own = { wrapped, source, importer, skipsSelf: Boolean(skipSelf ?? true) };
    if (own.skipsSelf && isAsking(call, own)) return null;
    if (pending.length >= DEEPEST) {
      const cause = `this.resolve() is nested ${DEEPEST} times, last for ${show(source)}.`;
      throw plainError(`${cause} Have the hook return null for the requests that it makes itself.`);
    }
    // What the answer depends on is declared for the build, and not for this module.
    if (effects && loaderContext) effects.needsEachStart = true;
    const options = { attributes, custom, importerAttributes, isEntry };
    const resolved =
      (await this.ask(source, importer, options, { effects, pending: [...pending, own] })) ??
      (await this.askBundler(source, importer));
    if (!resolved) return null;
    const { id, external, resolvedBy, meta, moduleSideEffects } = resolved;
    const known = { id, external, resolvedBy, attributes: resolved.attributes ?? attributes };
    return {
      ...known,
      meta: meta ?? {},
      moduleSideEffects: moduleSideEffects ?? true,
      syntheticNamedExports: false,
    };
  };

  async askBundler(source: string, importer?: string): Promise<Resolved | null> {
    const { bundler, resolvePath } = this.container.build;
    const resolvedBy = bundler.name;
    if (source === '' || source.includes('\0')) return null;
    const file = await this.#handOn(source, importer, resolvePath);
    if (!file)
      return (await this.isExternal(source, importer))
        ? { id: source, external: true, resolvedBy }
        : null;
    const id = file + source.slice(pathIn(source).length);
    this.foundByBundler.add(id);
    return { id, external: false, resolvedBy };
  }

  /** Whether the configuration makes a request external. */
  isExternal(source: string, importer: string | undefined): Promise<boolean> {
    return this.#handOn(source, importer, this.container.build.isExternal);
  }

  async #handOn<Result>(
    source: string,
    importer = '',
    ask: (request: string, folder?: string) => Promise<Result>,
  ): Promise<Result> {
    this.#handedOn.push(source);
    try {
      return await ask(source, isAbsolute(importer) ? dirname(pathIn(importer)) : undefined);
    } finally {
      this.#handedOn.splice(this.#handedOn.indexOf(source), 1);
    }
  }
}

/** A plugin that waits for `this.resolve` is not asked the same. */
function isAsking({ pending }: Call, { wrapped, source, importer }: Fields): boolean {
  return !!pending?.some(
    (it) =>
      it.skipsSelf && it.wrapped === wrapped && it.source === source && it.importer === importer,
  );
}

function resolvedFrom(
  result: unknown,
  source: string,
  importer = '.',
  resolvedBy: string,
): Resolved | null {
  if (result == null) return null;
  const isRelative = /^\.\.?(\/|$)/.test(source);
  const given = (typeof result === 'string' ? { id: result } : result) as Fields;
  const { id, external } =
    result === false
      ? { id: isRelative ? resolve(importer, '..', source) : source, external: true }
      : given;
  if (typeof id !== 'string' || !id)
    throw plainError(`It returned ${show(result)}. Return an id, { id }, false or null.`);
  readOptions(result);
  const staysAbsolute =
    isAbsolute(id) && external !== 'relative' && !(external === true && isRelative);
  return {
    ...given,
    id,
    external: !!external && (staysAbsolute ? 'absolute' : true),
    resolvedBy: (given.resolvedBy as string) ?? resolvedBy,
  };
}
