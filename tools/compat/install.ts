/** Gives a compiler the parts that a wrapped plugin needs. Each part runs as an ordinary Ploadin. */
import { Ploadin, type Build, type Compiler } from '../../adapters/entries/index';
import { withLoadersBeforeCssLoader } from './modules/css-loader';
import { COMPAT } from './errors';
import type { WrappedPlugin } from './plugins/wrapped-plugin';
import { PluginContainer } from './plugins/container';
import { followBuilds } from './lifecycle';
import { Loader } from './modules/loader';
import { MadeUpModules } from './modules/made-up-modules';
import { Origins } from './modules/origins';
import { asPloadin, named } from './part';
import { ResolveChain } from './imports/resolve-chain';
import { Resolver } from './imports/resolver';
import { Transformer } from './modules/transformer';

/** The first part in each compiler. */
export class PluginInstaller extends Ploadin {
  container!: PluginContainer;
  #chain!: ResolveChain;
  readonly #resolvers: Resolver[] = [];
  /** Those that have no place before css-loader yet. */
  readonly #transformers: { rank: number; part: Ploadin }[] = [];

  override setup(build: Build): void {
    this.container = new PluginContainer(build, (wrapped) => this.#chain.resolveFor(wrapped));
    this.#chain = new ResolveChain(this.container);
    followBuilds(this.container);
    // By then, all plugins have added their rules.
    build.onStart(() => this.#placeBeforeCssLoader());
  }

  install(wrapped: WrappedPlugin): void {
    const { container } = this;
    const { name, hooks } = wrapped;
    const parts: Ploadin[] = [];
    const resolvers = this.#resolvers;
    if (hooks.resolveId && !resolvers.some(({ hearsOfAll }) => hearsOfAll)) {
      if (resolvers.length === 0) parts.push(asPloadin(COMPAT, new MadeUpModules(container.ids)));
      resolvers.push(new Resolver(container, this.#chain, hooks.resolveId, [...resolvers]));
      parts.push(asPloadin(COMPAT, resolvers.at(-1)!));
    }
    const origins = hooks.load && new Origins(container, wrapped);
    if (hooks.load)
      parts.push(asPloadin(name, new Loader(container, { wrapped, hook: hooks.load }, origins!)));
    if (hooks.transform) {
      const part = asPloadin(
        name,
        new Transformer(container, { wrapped, hook: hooks.transform }, origins),
      );
      parts.push(part);
      if (hooks.transform.phase !== 'pre')
        this.#transformers.push({ rank: hooks.transform.rank, part });
    }
    container.add(wrapped);
    for (const part of parts) part.apply(container.build.compiler);
  }

  #placeBeforeCssLoader(): void {
    const inOrder = this.#transformers.splice(0).sort((a, b) => a.rank - b.rank);
    if (inOrder.length === 0) return;
    // What a `use` function returns needs an `ident` to be written into a request.
    const entries = inOrder.map((it, index) => ({
      ...it.part.asLoader,
      ident: `ploadin-compat-${index}`,
    }));
    const { rules } = (this.container.build.compiler.options as { module?: { rules: unknown[] } })
      .module!;
    rules.splice(0, Infinity, ...withLoadersBeforeCssLoader(rules, entries.reverse()));
  }
}

const installers = new WeakMap<Compiler, PluginInstaller>();

export function installerOf(compiler: Compiler): PluginInstaller {
  const installer = installers.get(compiler) ?? new (named(COMPAT, PluginInstaller))();
  installer.apply(compiler);
  installers.set(compiler, installer);
  return installer;
}
