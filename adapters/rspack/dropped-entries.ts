/**
 * rspack 1.7 and 2.3 take out the modules of an entry that has gone only after `finishMake`, and do
 * not say that there are any. So the cache's notes list the entries that it may hold. A second pass
 * would need no list, but another compiler would have read the records of the first by then.
 */
import { FIRST } from '../../core/bundler/hooks';
import type { NativeCompilation, NativeConnection, NativeModule } from '../../core/bundler/native';
import type { Bundler } from '../../core/bundler/types';
import { reachable } from '../../core/helpers/values';
import type { CacheNotes } from './cache-notes';
import { rustPlugins } from './rust-plugins';
import type { RspackCompiler } from './types';

type Dependencies = Iterable<{ request?: string }>;
type EntryData = Record<'dependencies' | 'includeDependencies', Dependencies> & {
  readonly options: EntryOptions;
};
type EntryOptions = { readonly name?: string; readonly layer?: string | null };
type AddEntry = (folder: string, dependency: { request?: string }, options: unknown) => void;

export class DroppedEntries {
  /** The entries that have gone, for as long as their modules may linger. */
  readonly #dropped = new WeakMap<NativeCompilation, ReadonlySet<string>>();
  /** The entries that have no name, which a compilation does not list. */
  readonly #nameless = new WeakMap<NativeCompilation, string[]>();
  #ofLastBuild: ReadonlySet<string> | undefined;

  constructor(
    private readonly compiler: RspackCompiler,
    private readonly bundler: Bundler,
    private readonly notes: CacheNotes,
    isNeeded: () => boolean,
  ) {
    compiler.hooks.finishMake.tap({ name: 'ploadin', stage: FIRST - 1 }, (compilation) => {
      if (isNeeded() && !compilation.compiler.isChild()) this.#compare(compilation);
    });
    compiler.hooks.thisCompilation.tap({ name: 'ploadin', stage: FIRST }, (compilation) => {
      if (!isNeeded()) return;
      this.#listNameless(compilation);
      compilation.hooks.seal.tap({ name: 'ploadin', stage: FIRST }, () => {
        this.#dropped.delete(compilation);
        // Other plugins may have added entries in `finishMake`.
        this.#ofLastBuild = this.#entriesOf(compilation);
        notes.update({ entries: [...new Set([...notes.current.entries, ...this.#ofLastBuild])] });
      });
    });
  }

  mayLingerIn(compilation: NativeCompilation): boolean {
    return this.#dropped.has(compilation);
  }

  /** The modules that the remaining entries lead to. */
  modulesOfOthers(compilation: NativeCompilation): Set<NativeModule> {
    const { moduleGraph } = compilation;
    const current = this.#entriesOf(compilation);
    const dropped = [...this.#dropped.get(compilation)!].filter((it) => !current.has(it));
    const kept = new Set(Array.from(current, requestIn));
    const hasGone = (request = '', { layer }: NativeModule): boolean =>
      dropped.some((it) =>
        kept.has(request) ? it === keyOf(request, layer) : requestIn(it) === request,
      );
    const isEntry = ({ originModule, dependency, module }: NativeConnection): boolean =>
      !originModule && !hasGone(dependency?.request, module!);
    // A rule may put the module of an entry into the layer that the entry has left.
    const named = namedEntriesOf(compilation).flatMap(({ dependencies }) =>
      [...dependencies].flatMap((it) => moduleGraph.getModule(it) ?? []),
    );
    const roots = [...compilation.modules].filter((it) =>
      [...moduleGraph.getIncomingConnections(it)].some(isEntry),
    );
    return reachable([...named, ...roots], (importer) =>
      [...moduleGraph.getOutgoingConnections(importer)].flatMap(({ module }) => module ?? []),
    );
  }

  #compare(compilation: NativeCompilation): void {
    const current = this.#entriesOf(compilation);
    const before = this.#ofLastBuild ?? this.notes.current.entries;
    const dropped = [...before].filter((it) => !current.has(it));
    if (dropped.length === 0) return;
    this.#dropped.set(compilation, new Set(dropped));
    if (this.modulesOfOthers(compilation).size < compilation.modules.size) return;
    this.#dropped.delete(compilation);
    // Only now is it sure that the cache on disk has no module of a dropped entry.
    if (!this.#ofLastBuild) this.notes.update({ entries: [...current] });
  }

  #listNameless(compilation: NativeCompilation): void {
    const nameless = rustPlugins(this.compiler, this.bundler).flatMap(({ name, options }) => {
      const { entry, options: given } = Object(options) as { entry: string; options: EntryOptions };
      return name === 'EntryPlugin' && !given.name ? keyOf(entry, given.layer) : [];
    });
    this.#nameless.set(compilation, nameless);
    for (const method of ['addEntry', 'addInclude']) {
      const add = Reflect.get(compilation, method) as AddEntry;
      const noting: AddEntry = (...args) => {
        const [, { request }, given] = args;
        const { name, layer } = Object(given) as EntryOptions;
        if (typeof given !== 'string' && !name) nameless.push(keyOf(request, layer));
        add.apply(compilation, args);
      };
      Reflect.set(compilation, method, noting);
    }
  }

  #entriesOf(compilation: NativeCompilation): Set<string> {
    const named = namedEntriesOf(compilation).flatMap((entry) =>
      [...entry.dependencies, ...entry.includeDependencies].map(({ request }) =>
        keyOf(request, entry.options.layer),
      ),
    );
    return new Set([...named, ...this.#nameless.get(compilation)!]);
  }
}

function namedEntriesOf({ entries }: NativeCompilation): EntryData[] {
  return Array.from(entries, ([, entry]) => entry as EntryData);
}

function keyOf(request = '', layer: EntryOptions['layer']): string {
  return `${layer ?? ''}\n${request}`;
}

function requestIn(key: string): string {
  return key.slice(key.indexOf('\n') + 1);
}
