import type { Adapter } from '../adapter';
import { describe, failure, problem } from '../helpers/errors';
import type { HostCompiler, HostRequest } from '../bundler/host';
import { textFilter, type TextFilter } from '../helpers/text-filter';
import type { Meter } from '../taps/meter';
import { isAsyncFunction, isThenable } from '../helpers/values';
import type { Build, Resolution } from '../setup/types';
import type { VirtualModules } from '../virtual/modules';

type Callback = Parameters<Build['resolve']>[1];

interface Resolver {
  readonly plugin: string;
  readonly filter: TextFilter;
  readonly callback: Callback;
  readonly isAsync: boolean;
}

/** Redirects one compiler's imports: by `resolve` callbacks in order, then to virtual modules. */
export class Router {
  readonly #resolvers: Resolver[] = [];

  constructor(
    private readonly compiler: HostCompiler,
    private readonly adapter: Adapter,
    private readonly virtuals: VirtualModules,
  ) {}

  get hasResolvers(): boolean {
    return this.#resolvers.length > 0;
  }

  get isAsync(): boolean {
    return this.#resolvers.some(({ isAsync }) => isAsync);
  }

  add(plugin: string, pattern: string | RegExp, callback: Callback, meter: Meter): void {
    if (typeof pattern !== 'string' && typeof pattern?.test !== 'function') {
      throw problem(plugin, `${describe(pattern)} is no filter. Give a request or a RegExp.`);
    }
    const filter = textFilter(pattern);
    if (typeof pattern === 'string') filter.matches = (request) => request === pattern;
    const isAsync = isAsyncFunction(callback);
    this.#resolvers.push({ plugin, filter, callback: meter('resolve', callback), isAsync });
  }

  isVirtual(path: string): boolean {
    return this.virtuals.sources.has(path);
  }

  install(): void {
    if (this.hasResolvers || this.virtuals.sources.size > 0) this.adapter.route(this);
  }

  /** Text of which every request that may be redirected holds some, if that is known. */
  literals(): string[] | undefined {
    const lists = this.#resolvers.map(({ filter }) => filter.literals());
    if (lists.includes(undefined)) return undefined;
    return [...(lists as string[][]).flat(), ...this.virtuals.literals()];
  }

  /** Changes an import in place, or returns the name of its external. Only while not `isAsync`. */
  route(found: HostRequest): string | undefined {
    for (const resolver of this.#resolvers) {
      if (!resolver.filter.matches(found.request)) continue;
      const answer = ask(resolver, found);
      if (answer !== undefined) return this.#follow(found, answer as Resolution);
    }
    return this.#follow(found, undefined);
  }

  /** Routes every import through a JavaScript hook, which any bundler and any callback allow. */
  tapEveryImport(): void {
    const { compiler } = this;
    const externals = new Map<string, string>();
    const keyOf = ({ request, contextInfo }: HostRequest): string =>
      `${contextInfo?.issuer ?? ''}\0${request}`;
    const note = (found: HostRequest, external: string | undefined): undefined => {
      if (external !== undefined) externals.set(keyOf(found), external);
      else if (externals.size > 0) externals.delete(keyOf(found));
    };

    compiler.hooks.normalModuleFactory.tap('ploadin', ({ hooks: { beforeResolve } }) => {
      if (!this.isAsync) beforeResolve.tap('ploadin', (found) => note(found, this.route(found)));
      else beforeResolve.tapPromise('ploadin', async (it) => note(it, await this.#routeAsync(it)));
    });
    if (!this.hasResolvers) return;
    const lookUp = (found: HostRequest, answer: (error: undefined, name?: string) => void): void =>
      answer(undefined, externals.get(keyOf(found)));
    const type = compiler.options.externalsType ?? 'var';
    new this.adapter.classes.ExternalsPlugin(type, [lookUp]).apply(compiler);
  }

  async #routeAsync(found: HostRequest): Promise<string | undefined> {
    for (const resolver of this.#resolvers) {
      if (!resolver.filter.matches(found.request)) continue;
      const answer = await ask(resolver, found);
      if (answer !== undefined) return this.#follow(found, answer);
    }
    return this.#follow(found, undefined);
  }

  #follow(found: HostRequest, answer: Resolution): string | undefined {
    if (typeof answer === 'object') return answer.external;
    if (answer !== undefined) found.request = answer;
    this.virtuals.redirect(found);
    return undefined;
  }
}

function ask(
  { plugin, callback, isAsync }: Resolver,
  { request, contextInfo }: HostRequest,
): Resolution | Promise<Resolution> {
  const fail = (thrown: unknown): never => {
    throw failure(plugin, `resolve(${JSON.stringify(request)})`, thrown);
  };
  const check = (answer: unknown): Resolution => {
    const text = (answer as { external?: unknown } | null)?.external ?? answer;
    if (answer === undefined || (typeof text === 'string' && text)) return answer as Resolution;
    // A bundler that filters imports natively cannot wait, so this must be known beforehand.
    if (isThenable(answer)) {
      answer.then(undefined, () => {});
      throw problem(plugin, 'it returned a promise. Declare the callback with "async".');
    }
    throw problem(
      plugin,
      `it returned ${describe(answer)}. Return a request, { external: name } or undefined.`,
    );
  };
  try {
    const answer = callback({ request, importer: contextInfo?.issuer || undefined });
    return isAsync ? Promise.resolve(answer).then(check).catch(fail) : check(answer);
  } catch (thrown) {
    return fail(thrown);
  }
}
