import { join } from 'node:path';
import type { NativeCompiler, NativeRequest } from '../bundler/native';
import { splitRequest } from '../bundler/request';
import { describe, failure, problem } from '../helpers/errors';
import { allOrNone, isPatterns, textFilter } from '../helpers/text-filter';
import type { Patterns, TextFilter } from '../helpers/text-filter';
import { isAsyncFunction, isThenable } from '../helpers/values';
import { RunningCallbacks } from './running-callbacks';
import { isNamedIn, type ExternalsList } from './externals';
import type { Resolution, ResolveCallback } from './types';

/** Where an import goes after the callbacks. */
export interface VirtualTargets {
  /** Text of which every request that `redirect` changes holds some, if that is known. */
  literals(): string[] | undefined;
  /** Returns the module's file, if the import is of one. */
  redirect(found: NativeRequest): string | undefined;
  /** Gives false only if no id that starts with this is served. */
  mayServeFrom(prefix: string): boolean;
  shown(path: string): string;
}

/**
 * What has become of an import, for the bundler's externals, which know only the request as it was
 * written: an external, another request that may be one, or the file of a virtual module.
 */
export type Redirection = { external: string } | { request: string } | { file: string };

/**
 * rspack 1.7 and 2.3 do not say whether an import is a `require()`. So if a callback answers with a
 * file that a `require()` would not get, the bundler is given the request that has led to that file.
 */
export type Sought = Map<string, { readonly from: string; readonly request: string }>;

type Question = Parameters<ResolveCallback>[0];

interface Resolver {
  readonly plugin: string;
  readonly filter: TextFilter;
  readonly callback: ResolveCallback;
  readonly isAsync: boolean;
}

/** Redirects one compiler's imports: by `resolve` callbacks in order, then to virtual modules. */
export class ImportRedirector {
  readonly #resolvers: Resolver[] = [];
  readonly #running = new RunningCallbacks();

  constructor(
    private readonly compiler: NativeCompiler,
    private readonly virtuals: VirtualTargets,
    /** All that may make an import external, in the order in which the bundler asks. */
    readonly externals: () => readonly ExternalsList[],
  ) {}

  get isIdle(): boolean {
    return !this.hasResolvers && this.virtuals.literals()?.length === 0;
  }

  get hasResolvers(): boolean {
    return this.#resolvers.length > 0;
  }

  get isAsync(): boolean {
    return this.#resolvers.some(({ isAsync }) => isAsync);
  }

  /** Whether the running code was called from a `resolve` callback. */
  get isInCallback(): boolean {
    return this.#running.current.length > 0;
  }

  /** What `resolvePath` has found for the import that the running code answers, if it answers one. */
  get sought(): Sought | undefined {
    return this.#running.current.find((it) => it instanceof Map);
  }

  /** `measured` is called in place of `callback`. */
  add(
    plugin: string,
    patterns: Patterns,
    callback: ResolveCallback,
    measured: ResolveCallback,
  ): void {
    if (!isPatterns(patterns)) {
      throw problem(
        plugin,
        `build.resolve() got ${describe(patterns)} as its filter. Give a request or a RegExp, or a list of them.`,
      );
    }
    const filter = textFilter(patterns, 'whole');
    const isAsync = isAsyncFunction(callback);
    this.#resolvers.push({ plugin, filter, callback: measured, isAsync });
  }

  /** Text of which every request that may be redirected holds some, if that is known. */
  literals(): string[] | undefined {
    return allOrNone([
      ...this.#resolvers.map(({ filter }) => filter.literals()),
      this.virtuals.literals(),
    ]);
  }

  mayRedirect(request: string): boolean {
    const found = { request, context: this.compiler.context, contextInfo: { issuer: '.' } };
    return (
      this.#resolvers.some(({ filter }) => filter.matches(request)) ||
      this.#follow(found, undefined) !== undefined
    );
  }

  mayRedirectFrom(prefix: string): boolean {
    return (
      this.#resolvers.some(({ filter }) => filter.mayStartWith(prefix)) ||
      this.virtuals.mayServeFrom(prefix)
    );
  }

  /** Changes an import in place, if no callback is async. `isMember` is for `require.context`. */
  redirect(found: NativeRequest, isMember: boolean): Redirection | undefined {
    for (const resolver of this.#resolvers) {
      if (!resolver.filter.matches(found.request)) continue;
      const question = this.#question(found, isMember);
      const answer = this.#running.call([resolver], () => ask(resolver, question));
      if (answer !== undefined) return this.#follow(found, answer as Resolution);
    }
    return this.#follow(found, undefined);
  }

  /** Works like `redirect`, and also waits for async callbacks. */
  async redirectAsync(found: NativeRequest, isMember: boolean): Promise<Redirection | undefined> {
    const sought: Sought = new Map();
    const answer = await this.#answer(this.#question(found, isMember), [sought]);
    const parts = typeof answer === 'string' ? splitRequest(answer) : undefined;
    // The exports of a package allow no query.
    const source = parts?.suffix === '' && sought.get(parts.path);
    if (!source) return this.#follow(found, answer);
    found.context = source.from;
    return this.#follow(found, parts.head + parts.loaders + source.request);
  }

  /** What would become of an import from a folder. The callbacks that are asking are left out. */
  async redirectFrom(folder: string, request: string): Promise<Redirection | undefined> {
    const callers = this.#running.current;
    // During `setup`, more callbacks may follow.
    await undefined;
    const importer = anyFileIn(folder);
    const found = { request, context: folder, contextInfo: { issuer: importer } };
    return this.#follow(found, await this.#answer({ request, importer }, callers));
  }

  async #answer(question: Question, callers: readonly object[]): Promise<Resolution> {
    for (const resolver of this.#resolvers) {
      if (!resolver.filter.matches(question.request) || callers.includes(resolver)) continue;
      const call = resolver.isAsync ? 'callAsync' : 'call';
      const answer = await this.#running[call]([...callers, resolver], () =>
        ask(resolver, question),
      );
      if (answer !== undefined) return answer;
    }
    return undefined;
  }

  #question({ request, context, contextInfo }: NativeRequest, isMember: boolean): Question {
    if (isMember) return { request, importer: anyFileIn(context) };
    return { request, importer: this.virtuals.shown(contextInfo?.issuer ?? '') || undefined };
  }

  #follow(found: NativeRequest, answer: Resolution): Redirection | undefined {
    if (typeof answer === 'object') return answer;
    const request = (found.request = answer ?? found.request);
    const file = this.virtuals.redirect(found);
    if (file !== undefined && !isNamedIn(this.externals(), request, found.contextInfo?.issuerLayer))
      return { file };
    return answer === undefined ? undefined : { request };
  }
}

/** The importer of what a folder asks for. `dirname` gives the folder, as for any importer. */
export function anyFileIn(folder: string): string {
  return join(folder, '*');
}

function ask(
  { plugin, callback, isAsync }: Resolver,
  { request, importer }: Question,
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
    const answer = callback({ request, importer });
    return isAsync ? Promise.resolve(answer).then(check).catch(fail) : check(answer);
  } catch (thrown) {
    return fail(thrown);
  }
}
