/** Gives a compiler the parts that a wrapped plugin needs. Each part runs as an ordinary Ploadin. */
import { Ploadin, type Build, type Compiler } from '../../adapters/entries/index';
import { COMPAT } from './errors';
import { Imports } from './imports/imports';
import { Resolver } from './imports/resolver';
import { SideEffects, SideEffectsOfFiles } from './imports/side-effects';
import { Lifecycle } from './lifecycle';
import { CachedModules } from './modules/cached-modules';
import { withLoadersBesideCssLoader } from './modules/css-loader';
import { Loader } from './modules/loader';
import { MadeUpModules } from './modules/made-up-modules';
import { Origins } from './modules/origins';
import { Transformer } from './modules/transformer';
import { asPloadin, named, type Part } from './part';
import { PluginContainer } from './plugins/container';
import type { WrappedPlugin } from './plugins/wrapped-plugin';

/** A part that needs a place beside css-loader. */
interface ForStylesheets {
  readonly part: Ploadin;
  readonly isEarly: boolean;
  /** Lower ranks run first. */
  readonly rank: number;
}

/** All `load` hooks come before all transforms. */
const RANK_OF_LOADS = -100;

/** The first part in each compiler. */
export class PluginInstaller extends Ploadin {
  container!: PluginContainer;
  #imports!: Imports;
  readonly #resolvers: Resolver[] = [];
  /** The classes of the parts that all plugins share. */
  readonly #shared = new Set<unknown>();
  readonly #forStylesheets: ForStylesheets[] = [];

  override setup(build: Build): void {
    this.container = new PluginContainer(build, (...args) => this.#imports.chain.resolve(...args));
    this.#imports = new Imports(this.container);
    new Lifecycle(this.container, this.#imports).setup(build);
    // By then, all plugins have added their rules.
    build.onStart(() => this.#placeBesideCssLoader());
  }

  install(wrapped: WrappedPlugin): void {
    const { container } = this;
    const { resolveId, load, transform, shouldTransformCachedModule } = wrapped.hooks;
    const resolvers = this.#resolvers;
    container.add(wrapped);
    if (resolveId && !resolvers.some(({ hearsOfAll }) => hearsOfAll)) {
      this.#share(new MadeUpModules(container.ids));
      this.#share(new SideEffects(container));
      resolvers.push(new Resolver(container, this.#imports, resolveId, [...resolvers]));
      this.#add(COMPAT, resolvers.at(-1)!);
    }
    if (resolveId && SideEffectsOfFiles.isNeededFor(resolveId))
      this.#share(new SideEffectsOfFiles(container));
    if (resolveId || load?.mayReadMoreThan(1) || transform?.mayReadMoreThan(2))
      this.#share(this.#imports.syntax);
    if (shouldTransformCachedModule) this.#share(new CachedModules(container));

    const origins = load && new Origins(container, wrapped);
    if (load) {
      const part = this.#add(
        wrapped.name,
        new Loader(container, { wrapped, hook: load }, origins!),
      );
      this.#forStylesheets.push({ part, isEarly: true, rank: RANK_OF_LOADS + load.rank });
    }
    if (transform) {
      const part = this.#add(
        wrapped.name,
        new Transformer(container, { wrapped, hook: transform }, origins),
      );
      this.#forStylesheets.push({ part, isEarly: transform.phase === 'pre', rank: transform.rank });
    }
  }

  #add(name: string, part: Part): Ploadin {
    const plugin = asPloadin(name, part);
    plugin.apply(this.container.build.compiler);
    return plugin;
  }

  #share(part: Part): void {
    if (!this.#shared.has(part.constructor)) this.#add(COMPAT, part);
    this.#shared.add(part.constructor);
  }

  #placeBesideCssLoader(): void {
    const inOrder = this.#forStylesheets.splice(0).sort((a, b) => a.rank - b.rank);
    if (inOrder.length === 0) return;
    // What a `use` function returns needs an `ident` to be written into a request.
    const itemsOf = (isEarly: boolean): object[] =>
      inOrder
        .flatMap((it, index) =>
          it.isEarly === isEarly ? { ...it.part.asLoader, ident: `ploadin-compat-${index}` } : [],
        )
        .reverse();
    const { rules } = (this.container.build.compiler.options as { module?: { rules: unknown[] } })
      .module!;
    rules.splice(
      0,
      Infinity,
      ...withLoadersBesideCssLoader(rules, { early: itemsOf(true), late: itemsOf(false) }),
    );
  }
}

const installers = new WeakMap<Compiler, PluginInstaller>();

export function installerOf(compiler: Compiler): PluginInstaller {
  const installer = installers.get(compiler) ?? new (named(COMPAT, PluginInstaller))();
  installer.apply(compiler);
  installers.set(compiler, installer);
  return installer;
}
