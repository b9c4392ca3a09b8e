import { dirname, isAbsolute, join, sep } from 'node:path';
import type { Build, Resolution } from '../../../adapters/entries/index';
import { withSlashes } from '../plugins/filters';
import type { Hook } from '../plugins/hook';
import type { PluginContainer } from '../plugins/container';
import { isFile, pathIn } from '../modules/ids';
import type { ResolveChain, Resolved } from './resolve-chain';

const ANY_REQUEST = /^/;

/**
 * Has the bundler tell of the imports that one `resolveId` hook may take. The first resolver that hears
 * of an import asks all hooks, since their order need not be that of the plugins.
 */
export class Resolver {
  readonly #patterns: readonly RegExp[];

  constructor(
    private readonly container: PluginContainer,
    private readonly chain: ResolveChain,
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
    const { plugins } = this.container;
    return plugins.filter(({ hooks }) => hooks.resolveId ?? hooks.load).map(({ key }) => key);
  }

  setup({ resolve }: Build): void {
    const { container, chain, earlier } = this;
    resolve(this.#patterns, async ({ request, importer: file }) => {
      const wasAsked = earlier.some((it) => it.#patterns.some((one) => one.test(request)));
      // A request with loaders is one that a loader has written.
      if (wasAsked || request.includes('!') || chain.hasHandedOn(request, file)) return undefined;
      const importer = container.ids.ofImporter(file);
      const resolved = await chain.ask(request, importer, {});
      return resolved ? this.#resolutionOf(resolved, importer) : undefined;
    });
  }

  #resolutionOf({ id, external }: Resolved, importer = ''): Resolution {
    const { container, chain } = this;
    if (external) return { external: `${this.#externalsType} ${id}` };
    const file = pathIn(importer);
    const folder = isAbsolute(file) ? dirname(file) : container.build.compiler.context;
    const isForBundler =
      !id.includes('\0') &&
      ((/^\.\.?\//.test(id) && isFile(join(folder, pathIn(id)))) ||
        chain.foundByBundler.has(id) ||
        isFile(id) ||
        !container.tapsOf('load').some(({ hook }) => hook.takesId(id)));
    if (isForBundler) return id;
    const isCutOut = isAbsolute(file) && withSlashes(id).includes(withSlashes(file));
    return container.ids.requestFor({ id, origin: isCutOut ? file : undefined });
  }

  get #externalsType(): string {
    const { compiler, env } = this.container.build;
    const { externalsType = 'var' } = compiler.options as { externalsType?: string };
    // The default reads a global variable, where Rollup's output would import.
    return externalsType === 'var' && env.platform === 'node' ? 'commonjs' : externalsType;
  }
}
