/** Gives a compiler the parts that a wrapped plugin needs. Each part runs as an ordinary Ploadin. */
import { Ploadin, type Build, type Compiler } from '../../adapters/entries/index';
import { withLoadersBeforeCssLoader } from './css-loader';
import { COMPAT } from './errors';
import type { Guest } from './wrapped-plugin';
import { Host } from './container';
import { followBuilds } from './lifecycle';
import { Loader } from './loader';
import { MadeUpModules } from './made-up-modules';
import { Origins } from './origins';
import { asPloadin, named } from './part';
import { ResolveChain } from './resolve-chain';
import { Resolver } from './resolver';
import { Transformer } from './transformer';

/** The first part in each compiler. */
export class Hosting extends Ploadin {
  host!: Host;
  #chain!: ResolveChain;
  readonly #resolvers: Resolver[] = [];
  /** Those that have no place before css-loader yet. */
  readonly #transformers: { rank: number; part: Ploadin }[] = [];

  override setup(build: Build): void {
    this.host = new Host(build, (guest) => this.#chain.resolveFor(guest));
    this.#chain = new ResolveChain(this.host);
    followBuilds(this.host);
    // By then, all plugins have added their rules.
    build.onStart(() => this.#placeBeforeCssLoader());
  }

  admit(guest: Guest): void {
    const { host } = this;
    const { name, hooks } = guest;
    const parts: Ploadin[] = [];
    const resolvers = this.#resolvers;
    if (hooks.resolveId && !resolvers.some(({ hearsOfAll }) => hearsOfAll)) {
      if (resolvers.length === 0) parts.push(asPloadin(COMPAT, new MadeUpModules(host.ids)));
      resolvers.push(new Resolver(host, this.#chain, hooks.resolveId, [...resolvers]));
      parts.push(asPloadin(COMPAT, resolvers.at(-1)!));
    }
    const origins = hooks.load && new Origins(host, guest);
    if (hooks.load)
      parts.push(asPloadin(name, new Loader(host, { guest, hook: hooks.load }, origins!)));
    if (hooks.transform) {
      const part = asPloadin(
        name,
        new Transformer(host, { guest, hook: hooks.transform }, origins),
      );
      parts.push(part);
      if (hooks.transform.phase !== 'pre')
        this.#transformers.push({ rank: hooks.transform.rank, part });
    }
    host.add(guest);
    for (const part of parts) part.apply(host.build.compiler);
  }

  #placeBeforeCssLoader(): void {
    const inOrder = this.#transformers.splice(0).sort((a, b) => a.rank - b.rank);
    if (inOrder.length === 0) return;
    // What a `use` function returns needs an `ident` to be written into a request.
    const entries = inOrder.map((it, index) => ({
      ...it.part.asLoader,
      ident: `ploadin-compat-${index}`,
    }));
    const { rules } = (this.host.build.compiler.options as { module?: { rules: unknown[] } })
      .module!;
    rules.splice(0, Infinity, ...withLoadersBeforeCssLoader(rules, entries.reverse()));
  }
}

const hostings = new WeakMap<Compiler, Hosting>();

export function hostingOf(compiler: Compiler): Hosting {
  const hosting = hostings.get(compiler) ?? new (named(COMPAT, Hosting))();
  hosting.apply(compiler);
  hostings.set(compiler, hosting);
  return hosting;
}
