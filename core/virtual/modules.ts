import { beforeLoaders, FIRST, LAST } from '../bundler/hooks';
import type { HostClasses, HostCompiler, HostContext, HostRequest } from '../bundler/host';
import { inBothForms } from '../bundler/import-module';
import { describe, problem } from '../helpers/errors';
import { escapeRegExp } from '../helpers/values';
import type { Stamp } from '../records/module-data';
import type { Stamps } from '../records/stamps';
import { isVirtualPath, splitRequest, toVirtualPath, VERSION_PARAMETER, withVersion } from './id';
import { PLACEHOLDER, VirtualSource, type Generated, type Server } from './source';
import type { Generate } from './types';

/**
 * One compiler's virtual modules. A module that holds one's code has a stamp that is named by its
 * path, with the version of that code.
 */
export class VirtualModules {
  /** By path. */
  readonly sources = new Map<string, VirtualSource>();
  /** Those that a loader has served in this process. */
  readonly #served = new Set<VirtualSource>();
  readonly #pathsById = new Map<string, string>();

  constructor(
    private readonly compiler: HostCompiler,
    private readonly stamps: Pick<Stamps, 'add'>,
    private readonly stamp: (context: HostContext, stamp: Stamp) => void,
  ) {}

  add(server: Server, id: string, generate: Generate<never>): void {
    if (typeof id !== 'string' || id === '') {
      throw problem(server.name, `${describe(id)} is no id. Give one such as "virtual:name".`);
    }
    const path = toVirtualPath(id);
    const rival = this.sources.get(path)?.plugin;
    if (rival) throw problem(server.name, `${rival} serves "${id}" already. Pick another id.`);
    const source = new VirtualSource(server, id, generate, this.compiler.context);
    this.sources.set(path, source);
    this.stamps.add(path, source);
    this.#pathsById.set(id, path);
  }

  has(path: string): boolean {
    return this.sources.has(path);
  }

  /** Adds the rules. They come last of all, so that every other loader gets the code. */
  install(classes: HostClasses, loader: string): void {
    if (this.sources.size === 0) return;
    const { compiler } = this;
    for (const [path, { plugin }] of this.sources) {
      compiler.options.module.rules.push({
        test: new RegExp(`^${escapeRegExp(path)}$`),
        enforce: 'pre',
        use: [{ loader, options: { ploadin: { name: plugin } } }],
      });
    }
    compiler.hooks.compilation.tap('ploadin', (compilation) => {
      beforeLoaders(compilation, classes, { name: 'ploadin', stage: FIRST }, (context, module) => {
        if (this.has(splitRequest(module.resource ?? '')[0])) {
          treatAsFileless(context, compiler.context);
        }
      });
      beforeLoaders(compilation, classes, { name: 'ploadin', stage: LAST }, (context) =>
        this.#addVersionsToImports(context),
      );
    });
  }

  forget(): void {
    for (const source of this.sources.values()) source.forget();
  }

  /** Finds new code before the build, for the modules that are likely to be in it. */
  async probeServed(): Promise<void> {
    for (const source of this.#served) await source.probe();
  }

  /** What the virtual loader returns. */
  async serve(context: HostContext): Promise<string | undefined> {
    const path = context.resourcePath;
    // A loader may hand its own chain to the files that it imports.
    if (!this.sources.has(path)) return undefined;
    const { code, version, dependencies } = await this.#current(path, context.resourceQuery);
    this.#served.add(this.sources.get(path)!);
    this.stamp(context, [path, version]);
    if (this.sources.get(path)!.isDerived) return code;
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
    const source = this.sources.get(resourcePath);
    return source ? [source.id, suffix.replace(VERSION_PARAMETER, '')] : [resourcePath, suffix];
  }

  /** Text of which every request that `redirect` changes holds some. */
  literals(): string[] {
    return this.sources.size === 0 ? [] : ['!', ...this.#pathsById.keys()];
  }

  redirect(found: HostRequest): void {
    const path = this.#pathsById.get(found.request);
    if (path) found.request = path;
    // In `name!=!loader!resource`, a name with a scheme would be taken for the whole resource.
    else if (this.sources.size > 0 && /^virtual:[^!]*!=!/.test(found.request)) {
      found.request = `./${found.request}`;
    }
    // A loader that runs a child compiler in place of `importModule` makes the request an entry.
    if (!found.contextInfo?.issuer && found.request.startsWith('!!')) {
      const source = this.sources.get(splitRequest(found.request)[0]);
      if (source?.isDerived && source.generated && !VERSION_PARAMETER.test(found.request)) {
        found.request = withVersion(found.request, source.generated.version);
      }
    }
    if (isVirtualPath(found.context) && this.#isInside(found.context)) {
      found.context = this.compiler.context;
    }
  }

  /**
   * A bundler builds what a loader imports once per build, even if that loader runs again. So the
   * request for a virtual module gets the version of its code.
   */
  #addVersionsToImports(importer: HostContext): void {
    const { importModule } = importer;
    importer.importModule = inBothForms((request, options, callback) => {
      const [path] = splitRequest(request);
      if (!this.has(path)) return importModule(request, options, callback);
      this.#current(path)
        .then(({ version }) => {
          // Now, since an import that fails hands on no stamp, and new code may mend it.
          this.stamp(importer, [path, version]);
          // The importer's error goes when it is built again; that of what it imported would stay.
          if (version === PLACEHOLDER.version) throw this.sources.get(path)!.tooEarly();
          importModule(withVersion(request, version), options, callback);
        })
        .catch(callback);
    });
  }

  /** Whether a "folder" was derived from the path of one of these modules. */
  #isInside(folder: string): boolean {
    return [...this.sources.keys()].some((path) => path.startsWith(splitRequest(folder)[0]));
  }

  async #current(path: string, query = ''): Promise<Generated> {
    const source = this.sources.get(path)!;
    await source.probe();
    // rspack 1.7 rebuilds what loaders imported last time before it runs them. A request that names
    // a version has to get that code, or a loader that makes it again would find the placeholder.
    const { generated, previous } = source;
    const version = VERSION_PARAMETER.exec(query)?.[1];
    return generated ?? (previous && previous.version === version ? previous : PLACEHOLDER);
  }
}

/** Accessors, because a bundler may assign both members after the hook that brings us here. */
function treatAsFileless(context: HostContext, folder: string): void {
  let { addDependency } = context;
  Object.defineProperties(context, {
    // Loaders resolve from `context`, which the bundler would take from the id.
    context: { get: () => folder, set() {} },
    // Loaders add their own resource, and the bundler warns of a dependency that is no file.
    addDependency: {
      get: () => (path: string) => void (isVirtualPath(path) || addDependency(path)),
      set: (native: typeof addDependency) => (addDependency = native),
    },
  });
}
