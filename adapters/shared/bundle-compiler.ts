/**
 * A child compiler inherits the bundler's own plugins as they were made for its parent. For
 * `assets.bundle`, the bundler sets the child up anew, and only the project's plugins are inherited.
 */
import type { BundledScript } from '../../core/assets/bundle';
import type { NativeCompiler } from '../../core/bundler/native';
import { optionsOfBundle } from './bundle-options';

interface Named {
  readonly name: string;
}

interface Settable {
  readonly webpack: {
    readonly WebpackOptionsApply: new () => { process(options: object, compiler: object): void };
  };
  readonly hooks: Record<string, { taps: Named[] }>;
  readonly resolverFactory: { readonly constructor: new (...options: unknown[]) => object };
}

/** The project's plugins have done their work in these, for the parent. */
const HOOKS_OF_SETUP = ['entryOption', 'afterPlugins', 'afterResolvers'];

/** `ownPlugins` is a list of the child's plugins that are no taps. */
export function setUpBundle(
  child: NativeCompiler,
  script: BundledScript,
  ownPlugins: Named[] = [],
): void {
  const { options, platform } = optionsOfBundle(child.root, script);
  const { webpack, hooks, resolverFactory } = child as object as Settable;
  const { name, outputFileSystem } = child;
  Object.assign(child.options, options);
  // The parent's resolvers have the conditions of the parent's target. Only rspack's take arguments.
  const { resolve, resolveLoader } = child.options;
  const { pnp = Boolean(process.versions.pnp) } = resolve as { pnp?: boolean };
  const ownResolvers = new resolverFactory.constructor(pnp, resolve, resolveLoader);
  Object.assign(child, platform && { platform }, { resolverFactory: ownResolvers });
  for (const hook of HOOKS_OF_SETUP) hooks[hook]!.taps = [];

  const lists = (): Named[][] => [ownPlugins, ...Object.values(hooks).map(({ taps }) => taps)];
  const inherited = new Set(lists().flat());
  new webpack.WebpackOptionsApply().process(child.options, child);
  Object.assign(child, { name, outputFileSystem });
  for (const list of lists()) {
    const renewed = new Set(list.filter((it) => !inherited.has(it)).map((it) => it.name));
    list.splice(0, Infinity, ...list.filter((it) => !inherited.has(it) || !renewed.has(it.name)));
  }

  if (!script.define) return;
  // The first definition of a name wins.
  const before = new Set(lists().flat());
  script.define.apply(child);
  for (const list of [ownPlugins, hooks.compilation!.taps])
    list.sort((a, b) => Number(before.has(a)) - Number(before.has(b)));
}
