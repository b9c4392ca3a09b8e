import { sep } from 'node:path';
import type { Build } from '../../../adapters/entries/index';
import type { PluginContainer } from '../plugins/container';
import type { Hook } from '../plugins/hook';
import type { Imports } from './imports';

const ANY_REQUEST = /^/;

/**
 * Has the bundler tell of the imports that one `resolveId` hook may take. The first resolver that hears
 * of an import asks all hooks, since their order need not be that of the plugins.
 */
export class Resolver {
  readonly #patterns: readonly RegExp[];
  #key: object[] | undefined;

  constructor(
    private readonly container: PluginContainer,
    private readonly imports: Imports,
    hook: Hook,
    private readonly earlier: readonly Resolver[],
  ) {
    // Patterns are written for slashes, and a request may have the system's separators.
    const filter = sep === '/' ? hook.ids.find(({ include }) => include.length > 0) : undefined;
    this.#patterns = filter?.include ?? [ANY_REQUEST];
  }

  get hearsOfAll(): boolean {
    return this.#patterns.includes(ANY_REQUEST);
  }

  /** The cache key. What becomes of an answer depends on the filters of `load` too. */
  get options(): object[] {
    const taps = [...this.container.tapsOf('resolveId'), ...this.container.tapsOf('load')];
    if (this.#key?.length !== taps.length)
      this.#key = taps.map(({ wrapped, hook }) => [wrapped.versionOf(hook), wrapped.keyOf(hook)]);
    return this.#key;
  }

  setup({ resolve }: Build): void {
    const { imports, earlier } = this;
    resolve(this.#patterns, async ({ request, importer }) => {
      const wasAsked = earlier.some((it) => it.#patterns.some((one) => one.test(request)));
      return wasAsked ? undefined : imports.answer(request, importer);
    });
  }
}
