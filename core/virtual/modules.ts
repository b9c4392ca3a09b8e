import { beforeLoaders, FIRST, LAST } from '../bundler/hooks';
import type {
  NativeClasses,
  NativeCompiler,
  NativeContext,
  NativeRequest,
} from '../bundler/native';
import { addDependency } from '../bundler/dependencies';
import { dependOnNoOwnFile } from '../bundler/fileless';
import { inBothForms } from '../bundler/import-module';
import { escapePath, splitRequest } from '../bundler/request';
import { withNamedSources } from '../bundler/source-map';
import { wrapResolve } from '../bundler/wrap-resolve';
import { escapeRegExp } from '../helpers/values';
import type { Resource, Stamp } from '../records/module-data';
import { FOLDER_STAMP } from '../inputs/inputs';
import type { Catalog, Located } from './catalog';
import type { Definition } from './definition';
import { PLACEHOLDER, type Generated } from './generated';
import { addressOf } from './id';
import { withVirtualNames } from './rules';
import type { VirtualSource } from './source';
import type { VirtualSources } from './sources';

/** With a text as its query, the virtual loader does nothing but put that into a module's identity. */
const VERSION_QUERY = '?version=';

/** A request can turn rules off, or have them match another name. */
const missesRule = ({ head }: Located): boolean => head !== '' && head !== '!';

/**
 * Brings one compiler's virtual modules into its builds. A module that holds one's code has a stamp
 * with the version of that code.
 */
export class VirtualModules {
  constructor(
    private readonly compiler: NativeCompiler,
    readonly catalog: Catalog,
    readonly sources: VirtualSources,
    private readonly loader: string,
    private readonly stamp: (context: NativeContext, stamp: Stamp) => void,
  ) {}

  /** Adds the rules. They come last of all, so that every other loader gets the code. */
  install({ classes, hashEscape }: { classes: NativeClasses; hashEscape: string }): void {
    const { compiler, catalog } = this;
    if (catalog.isEmpty) return;
    const { rules } = compiler.options.module;
    rules.splice(0, Infinity, ...withVirtualNames(rules, (file) => catalog.at(file)?.name));
    rules.push(
      ...catalog.definitions.flatMap((definition) => this.#rulesFor(definition, hashEscape)),
    );
    compiler.hooks.compilation.tap('ploadin', (compilation) => {
      beforeLoaders(compilation, classes, { name: 'ploadin', stage: FIRST }, (context, module) => {
        const { path } = splitRequest(module.resource ?? '');
        if (catalog.at(path)) dependOnNoOwnFile(context, path);
        this.#resolveIn(context);
      });
      beforeLoaders(compilation, classes, { name: 'ploadin', stage: LAST }, (context) =>
        this.#addVersionsToImports(context),
      );
    });
  }

  /** What the virtual loader gives. */
  async serve(context: NativeContext): Promise<Generated | undefined> {
    const module = this.catalog.at(context.resourcePath);
    const queries = context.loaders.map(({ path, query = '' }) =>
      path === this.loader ? query : '',
    );
    // A loader may hand its own chain to the files that it imports.
    if (!module || /^\?[^?]/.test(queries[context.loaderIndex]!)) return undefined;
    const source = this.sources.of(module.id, context.resourceQuery ?? '');
    const version = queries.find((it) => it.startsWith(VERSION_QUERY))?.slice(VERSION_QUERY.length);
    const current = await source.current(version);
    const generated = (await current.catchUp?.()) ?? current;
    if (source.needsStamp) this.stamp(context, [source.stampName, current.version]);
    this.stamp(context, [FOLDER_STAMP, this.compiler.context]);
    if (source.isCached) module.definition.server.addInputsTo(context);
    // Plugins also decide by a child compiler's dependencies whether to run it again.
    if (source.isCached || !source.isDerived)
      for (const dependency of generated.dependencies) addDependency(context, dependency);
    // The error of a source that has a stamp is reported once all modules are built.
    if (generated.error && (!source.needsStamp || current.catchUp)) {
      context.cacheable(false);
      throw generated.error;
    }
    return { ...generated, map: withNamedSources(generated.map, module.file) };
  }

  /** What records show of a module. */
  resourceOf({ resourcePath: path, resourceQuery, resourceFragment }: NativeContext): Resource {
    const suffix = (resourceQuery ?? '') + (resourceFragment ?? '');
    return { path, id: this.catalog.at(path)?.id, suffix };
  }

  /** A path as a Ploadin's loader and resolvers see it. */
  shown(path: string): string {
    return this.catalog.at(path)?.name ?? path;
  }

  literals(): string[] | undefined {
    return this.catalog.literals();
  }

  mayServeFrom(prefix: string): boolean {
    return this.catalog.definitions.some(({ ids }) => ids.mayStartWith(prefix));
  }

  /** Sends an import of a virtual module to its address, and returns its file. */
  redirect(found: NativeRequest): string | undefined {
    const located = this.catalog.isEmpty
      ? undefined
      : this.catalog.locate(found.request, found.context, found.contextInfo?.issuer);
    if (!located) return undefined;
    const { module, head, loaders } = located;
    // A loader that runs a child compiler in place of `importModule` makes the request an entry.
    const isLoadersEntry =
      !found.contextInfo?.issuer && head === '!!' && !loaders.includes(VERSION_QUERY);
    const source = isLoadersEntry ? this.#sourceOf(located) : undefined;
    found.request = this.#requestFor(
      located,
      source?.isDerived ? source.generated?.version : undefined,
    );
    return module.file;
  }

  #resolveIn(context: NativeContext): void {
    wrapResolve(context, (resolve) => (folder, request, callback) => {
      const located = this.catalog.locate(request, folder, context.resourcePath);
      if (!located) return resolve(folder, request, callback);
      const resource = this.catalog.handOut(located.module) + located.suffix;
      return callback ? callback(null, resource) : Promise.resolve(resource);
    });
  }

  #rulesFor(definition: Definition, hashEscape: string): object[] {
    const { catalog, loader } = this;
    const options = {
      ploadin: { name: definition.server.name },
      fromSetup() {},
      isForAnyKind: true,
    };
    const serving = { enforce: 'pre', use: [{ loader, options }] };
    if (!definition.family) {
      const { file } = catalog.get(String(definition.pattern))!;
      return [{ ...serving, test: new RegExp(`^${escapeRegExp(file)}$`) }];
    }
    const isOfFamily = (path: string): boolean => catalog.at(path)?.definition === definition;
    const { marker } = definition;
    const test = { and: [...(marker ? [new RegExp(escapeRegExp(marker))] : []), isOfFamily] };
    // Loaders write requests for the file, and a later process has to find the id in those.
    const tellingId = ({ resource }: { resource: string }): string[] => {
      // Here a `#` that belongs to the path is not escaped.
      const paths = Array.from(resource.matchAll(/[?#]|$/g), ({ index }) =>
        resource.slice(0, index),
      );
      const { id } = paths.map((it) => catalog.at(it)).find(Boolean)!;
      return [`${escapePath(loader, hashEscape)}?${addressOf(id)}`];
    };
    return [
      { ...serving, test, use: tellingId },
      { ...serving, test },
    ];
  }

  #sourceOf({ module, suffix }: Located): VirtualSource {
    return this.sources.of(module.id, suffix.split('#')[0]!);
  }

  #requestFor(located: Located, version: string | undefined): string {
    const { head, loaders, module, suffix } = located;
    const loader = escapePath(this.loader);
    const first = version ? `${loader}${VERSION_QUERY}${version}!` : '';
    const last = missesRule(located) && !/virtual-loader\.cjs(\?\?[^!]*)?!/.test(loaders);
    return `${head}${first}${loaders}${last ? `${loader}!` : ''}${addressOf(module.id)}${suffix}`;
  }

  /**
   * A bundler builds what a loader imports once per build, even if that loader runs again. So the
   * request for a virtual module gets the version of its code.
   */
  #addVersionsToImports(importer: NativeContext): void {
    const { importModule } = importer;
    importer.importModule = inBothForms((request, options, callback) => {
      const located = this.catalog.locate(request, importer.context, importer.resourcePath);
      if (!located) return importModule(request, options, callback);
      const source = this.#sourceOf(located);
      source
        .current()
        .then(({ version }) => {
          // Stamp first, because an import that fails hands on no stamp, and new code may mend it.
          if (source.needsStamp) this.stamp(importer, [source.stampName, version]);
          // The importer's error goes when it is built again; that of what it imported would stay.
          if (version === PLACEHOLDER.version) throw source.tooEarly();
          importModule(this.#requestFor(located, version), options, callback);
        })
        .catch(callback);
    });
  }
}
