import { beforeLoaders, FIRST, LAST } from '../bundler/hooks';
import type { HostClasses, HostCompiler, HostContext, HostRequest } from '../bundler/host';
import { inBothForms } from '../bundler/import-module';
import { splitRequest } from '../bundler/request';
import { escapeRegExp } from '../helpers/values';
import type { Stamp } from '../records/module-data';
import type { Catalog, Located } from './catalog';
import { dependOnNoOwnFile, resolveVirtualModules } from './context';
import { knowingNames } from './rules';
import { PLACEHOLDER, type VirtualSource } from './source';

/** The query that makes the virtual loader do nothing but give a module an identity of its own. */
const VERSION_QUERY = '?version=';

/** A request can turn rules off, or have them match another name. */
const missesRule = ({ head }: Located): boolean => head !== '' && head !== '!';

/**
 * Brings one compiler's virtual modules into its builds. A module that holds one's code has a stamp
 * of that one's name, with the version of the code.
 */
export class VirtualModules {
  /** Those that a loader has served in this process. */
  readonly #served = new Set<VirtualSource>();

  constructor(
    private readonly compiler: HostCompiler,
    readonly catalog: Catalog,
    private readonly loader: string,
    private readonly stamp: (context: HostContext, stamp: Stamp) => void,
  ) {}

  /** Adds the rules. They come last of all, so that every other loader gets the code. */
  install(classes: HostClasses): void {
    const { compiler, catalog, loader } = this;
    if (catalog.isEmpty) return;
    const { rules } = compiler.options.module;
    rules.splice(0, Infinity, ...knowingNames(rules, (file) => catalog.at(file)?.name));
    for (const { file, plugin } of catalog.sources.values()) {
      rules.push({
        test: new RegExp(`^${escapeRegExp(file)}$`),
        enforce: 'pre',
        use: [
          { loader, options: { ploadin: { name: plugin }, fromSetup() {}, isForAnyKind: true } },
        ],
      });
    }
    compiler.hooks.compilation.tap('ploadin', (compilation) => {
      beforeLoaders(compilation, classes, { name: 'ploadin', stage: FIRST }, (context, module) => {
        const source = catalog.at(splitRequest(module.resource ?? '').path);
        if (source) dependOnNoOwnFile(context, source.file);
        resolveVirtualModules(context, catalog);
      });
      beforeLoaders(compilation, classes, { name: 'ploadin', stage: LAST }, (context) =>
        this.#addVersionsToImports(context),
      );
    });
  }

  forget(): void {
    for (const source of this.catalog.sources.values()) source.forget();
  }

  /** Finds new code before the build, for the modules that are likely to be in it. */
  async probeServed(): Promise<void> {
    for (const source of this.#served) await source.probe();
  }

  /** What the virtual loader returns. */
  async serve(context: HostContext): Promise<string | undefined> {
    const source = this.catalog.at(context.resourcePath);
    const versions = context.loaders.map(({ path, query = '' }) =>
      path === this.loader && query.startsWith(VERSION_QUERY)
        ? query.slice(VERSION_QUERY.length)
        : undefined,
    );
    // A loader may hand its own chain to the files that it imports.
    if (!source || versions[context.loaderIndex]) return undefined;
    const { code, version, dependencies } = await source.current(versions.find(Boolean));
    this.#served.add(source);
    this.stamp(context, [source.name, version]);
    if (source.isDerived) return code;
    // For plugins that decide by a child compiler's dependencies whether to run it again.
    for (const { path, kind } of dependencies) {
      if (kind === 'file') context.addDependency(path);
      else if (kind === 'folder') context.addContextDependency(path);
      else context.addMissingDependency(path);
    }
    return code;
  }

  /** A module's path and the rest of its resource, as records show them. */
  resourceOf({ resourcePath, resourceQuery, resourceFragment }: HostContext): [string, string] {
    const suffix = (resourceQuery ?? '') + (resourceFragment ?? '');
    return [this.catalog.at(resourcePath)?.id ?? resourcePath, suffix];
  }

  /** A path as a Ploadin's loader and resolvers see it. */
  shown(path: string): string {
    return this.catalog.at(path)?.name ?? path;
  }

  literals(): string[] {
    return this.catalog.literals();
  }

  /** Sends an import of a virtual module to its name, and returns its file. */
  redirect(found: HostRequest): string | undefined {
    const located = this.catalog.isEmpty
      ? undefined
      : this.catalog.locate(found.request, found.context);
    if (!located) return undefined;
    const { source, head, loaders } = located;
    // A loader that runs a child compiler in place of `importModule` makes the request an entry.
    const isLoadersEntry = !found.contextInfo?.issuer && head === '!!' && source.isDerived;
    const needsVersion = isLoadersEntry && !loaders.includes(VERSION_QUERY);
    found.request = this.#requestFor(located, needsVersion ? source.generated?.version : undefined);
    return source.file;
  }

  #requestFor(located: Located, version: string | undefined): string {
    const { head, loaders, source, suffix } = located;
    const first = version ? `${this.loader}${VERSION_QUERY}${version}!` : '';
    const last = missesRule(located) && !/virtual-loader\.cjs(\?\?[^!]*)?!/.test(loaders);
    return `${head}${first}${loaders}${last ? `${this.loader}!` : ''}${source.name}${suffix}`;
  }

  /**
   * A bundler builds what a loader imports once per build, even if that loader runs again. So the
   * request for a virtual module gets the version of its code.
   */
  #addVersionsToImports(importer: HostContext): void {
    const { importModule } = importer;
    importer.importModule = inBothForms((request, options, callback) => {
      const located = this.catalog.locate(request, importer.context);
      if (!located) return importModule(request, options, callback);
      const { source } = located;
      source
        .current()
        .then(({ version }) => {
          // Now, since an import that fails hands on no stamp, and new code may mend it.
          this.stamp(importer, [source.name, version]);
          // The importer's error goes when it is built again; that of what it imported would stay.
          if (version === PLACEHOLDER.version) throw source.tooEarly();
          importModule(this.#requestFor(located, version), options, callback);
        })
        .catch(callback);
    });
  }
}
