import { isAbsolute, dirname, join } from 'node:path';
import type { Awaitable, Resolution } from '../../../adapters/entries/index';
import { andThen } from '../awaitable';
import { hookFailure, unsupported } from '../errors';
import { isFile, pathIn } from '../modules/ids';
import { readOptions } from '../modules/module-options';
import type { PluginContainer } from '../plugins/container';
import { Effects } from '../plugins/effects';
import type { Fields } from '../plugins/hook';
import { Externals } from './externals';
import { ImportEffects } from './import-effects';
import { ResolveChain, type Resolved } from './resolve-chain';
import { isDeclaredByPackage, SideEffectsOfFiles } from './side-effects';
import { ImportSyntax } from './syntax';

/** Answers for the imports of one compiler with what the `resolveId` hooks say. */
export class Imports {
  readonly chain: ResolveChain;
  readonly syntax: ImportSyntax;
  readonly externals: Externals;
  readonly effects = new ImportEffects();
  /** The answer for each entry's request. */
  readonly #entries = new Map<string, Awaitable<Resolution>>();
  /** Whether each id with a query is left to the bundler. One id must not become two modules. */
  readonly #routes = new Map<string, boolean>();

  constructor(private readonly container: PluginContainer) {
    this.chain = new ResolveChain(container);
    this.syntax = new ImportSyntax(container, this.chain);
    this.externals = new Externals(container.build);
  }

  /** Rollup's watcher asks about the entries in every build, and rspack does not. */
  async askAboutEntries(): Promise<void> {
    for (const request of this.#entries.keys()) {
      const answer = (async () => this.#ask(request, undefined))();
      this.#entries.set(request, answer);
      // The bundler reports a failure when it asks.
      await answer.catch(() => this.#entries.delete(request));
    }
  }

  /** `file` is the path of the importer. */
  answer(request: string, file: string | undefined): Awaitable<Resolution> {
    // A request with loaders is one that a loader has written.
    if (request.includes('!') || this.chain.hasHandedOn(request, file)) return undefined;
    if (file !== undefined) return this.#ask(request, file);
    if (this.#entries.has(request) && !this.container.current.hasFailedToStart)
      return this.#entries.get(request);
    return andThen(
      this.#ask(request, file),
      (answer) => (this.#entries.set(request, answer), answer),
    );
  }

  #ask(request: string, file: string | undefined): Awaitable<Resolution> {
    const { build, ids, modules } = this.container;
    const attributes = this.syntax.of(file, request) ?? {};
    if (attributes === 'url') return undefined;
    const importer = ids.ofImporter(file);
    const importerAttributes = importer && modules.attributesOf(importer);
    const options = { attributes, custom: {}, importerAttributes, isEntry: !importer };
    const effects = new Effects(`${importer} ${request}`);
    return andThen(this.chain.ask(request, importer, options, { effects }), (resolved) => {
      effects.hasEnded = true;
      this.effects.note(file, request, effects);
      // rspack would not ask again, and keeps nothing with an import but its answer.
      if (effects.needsEachStart || !effects.isEmpty) build.resolveAtNextStart();
      if (!resolved) return undefined;
      if (!resolved.external) return this.#moduleOf(resolved, importer, attributes);
      // The configuration knows how to load its own externals.
      return this.chain
        .isExternal(resolved.id, importer)
        .then((isListed) => (isListed ? resolved.id : this.externals.resolutionOf(resolved)));
    });
  }

  #moduleOf(resolved: Resolved, importer = '', attributes: Fields): string {
    const { build, ids, modules } = this.container;
    const { id } = resolved;
    const file = pathIn(importer);
    const folder = isAbsolute(file) ? dirname(file) : build.compiler.context;
    const isRelativeFile = /^\.\.?\//.test(id) && isFile(join(folder, pathIn(id)));
    const isForBundler = isRelativeFile || this.#isForBundler(id);
    const given = readOptions(resolved);
    const path = isRelativeFile ? join(folder, id) : id;
    const sideEffects = isForBundler ? this.#sideEffectsOfFile(resolved, path) : given?.sideEffects;
    modules.noteResolved(path, importer, {
      ...given,
      attributes: given?.attributes ?? attributes,
      sideEffects,
    });
    if (isForBundler) return id;
    if (importer && !modules.importers.has(id)) modules.importers.set(id, importer);
    return ids.requestFor(id);
  }

  #isForBundler(id: string): boolean {
    const { container, chain } = this;
    const isLoadedByHook = (): boolean =>
      container.tapsOf('load').some(({ hook }) => hook.takesId(id));
    const route =
      this.#routes.get(id) ??
      (!id.includes('\0') && (chain.foundByBundler.has(id) || isFile(id) || !isLoadedByHook()));
    if (id.includes('?')) this.#routes.set(id, route);
    return route;
  }

  #sideEffectsOfFile(resolved: Resolved, path: string): boolean | undefined {
    const flag = readOptions(resolved)?.sideEffects;
    // `this.resolve` says `true` where it does not know, and the module's package may know better.
    if (flag === undefined || (flag && this.chain.foundByBundler.has(resolved.id)))
      return undefined;
    if (
      this.container.tapsOf('resolveId').some(({ hook }) => SideEffectsOfFiles.isNeededFor(hook))
    ) {
      this.container.build.resolveAtNextStart();
      return flag;
    }
    if (flag || isDeclaredByPackage(path)) return undefined;
    const remedy =
      'Name that field in the code of the hook itself, or return it from load or transform.';
    throw hookFailure(
      resolved.resolvedBy,
      'resolveId',
      unsupported('"moduleSideEffects" from another function', remedy),
    );
  }
}
