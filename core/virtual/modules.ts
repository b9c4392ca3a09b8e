import { platform } from '../adapter';
import { describe, problem } from '../helpers/errors';
import { FIRST, type HostContext, type HostRequest } from '../bundler/host';
import { escapeRegExp } from '../helpers/values';
import type { Hub } from '../compiler-state';
import type { Member } from '../applied-plugin';
import { isVirtualPath, splitRequest, toVirtualPath } from './id';
import { VERSION_PARAMETER, withVersion } from './id';
import { PLACEHOLDER, VirtualSource, type Generate, type Generated } from './source';

/** One compiler's virtual modules. Each stamps its module, under its path, with its version. */
export class VirtualModules {
  /** By path. */
  readonly sources = new Map<string, VirtualSource>();
  /** The paths of those that a loader has served in this process. */
  readonly served = new Set<string>();
  readonly #pathsById = new Map<string, string>();

  constructor(private readonly hub: Hub) {}

  add(member: Member, id: string, generate: Generate): void {
    if (typeof id !== 'string' || id === '') {
      throw problem(member.name, `${describe(id)} is no id. Give one such as "virtual:name".`);
    }
    const path = toVirtualPath(id);
    const rival = this.sources.get(path)?.member.name;
    if (rival) throw problem(member.name, `${rival} serves "${id}" already. Pick another id.`);
    this.sources.set(path, new VirtualSource(member, id, generate));
    this.#pathsById.set(id, path);
  }

  /** Adds the rules. They come last of all, so that every other loader gets the code. */
  install(): void {
    if (this.sources.size === 0) return;
    const { compiler, adapter } = this.hub;
    for (const [path, { member }] of this.sources) {
      const options = { ploadin: { name: member.name } };
      compiler.options.module.rules.push({
        test: new RegExp(`^${escapeRegExp(path)}$`),
        enforce: 'pre',
        use: [{ loader: platform.pathOf('virtual-loader'), options }],
      });
    }
    compiler.hooks.compilation.tap('ploadin', (compilation) => {
      const { loader } = adapter.classes.NormalModule.getCompilationHooks(compilation);
      loader.tap({ name: 'ploadin', stage: FIRST }, (context, module) => {
        if (!this.sources.has(splitRequest(module.resource ?? '')[0])) return;
        treatAsFileless(context, compiler.context);
      });
    });
  }

  forget(): void {
    for (const source of this.sources.values()) source.forget();
  }

  probe(path: string): Promise<void> | undefined {
    return this.sources.get(path)?.probe();
  }

  versionOf(path: string): string | undefined {
    return this.sources.get(path)?.generated?.version;
  }

  /** What the virtual loader returns. */
  async serve(context: HostContext): Promise<string | undefined> {
    const path = context.resourcePath;
    // A loader may hand its own chain to the files that it imports, as css-loader can.
    if (!this.sources.has(path)) return undefined;
    const { code, version, dependencies } = await this.#current(path);
    this.served.add(path);
    this.hub.store!.stamp(context, [path, version]);
    if (this.sources.get(path)!.isDerived) return code;
    // For plugins that decide by a child compiler's dependencies whether to run it again.
    for (const { path, kind } of dependencies) {
      if (kind === 'file') context.addDependency(path);
      else if (kind === 'folder') context.addContextDependency(path);
      else context.addMissingDependency(path);
    }
    return code;
  }

  /**
   * Puts the version into a request that a loader imports, as CSS extraction does. A bundler builds
   * such a module once per build, even if the module that imports it is built again.
   */
  pin(importer: HostContext, request: string): Promise<string> | undefined {
    const [path] = splitRequest(request);
    if (!this.sources.has(path)) return undefined;
    return this.#current(path).then(({ version }) => {
      // Now, since an import that fails hands on no stamp, and new code may mend it.
      this.hub.store!.stamp(importer, [path, version]);
      if (version !== PLACEHOLDER.version) return withVersion(request, version);
      // The importer's error goes when it is built again; that of a module it imported would stay.
      throw this.sources.get(path)!.tooEarly();
    });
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
    // CSS extraction by child compiler makes the request an entry, where `pin` does not see it.
    if (!found.contextInfo?.issuer && found.request.startsWith('!!')) {
      const source = this.sources.get(splitRequest(found.request)[0]);
      if (source?.isDerived && source.generated && !VERSION_PARAMETER.test(found.request)) {
        found.request = withVersion(found.request, source.generated.version);
      }
    }
    if (isVirtualPath(found.context) && this.#isInside(found.context)) {
      found.context = this.hub.compiler.context;
    }
  }

  /** Whether a "folder" was derived from the path of one of these modules. */
  #isInside(folder: string): boolean {
    return [...this.sources.keys()].some((path) => path.startsWith(splitRequest(folder)[0]));
  }

  async #current(path: string): Promise<Generated> {
    const source = this.sources.get(path)!;
    await source.probe();
    return source.generated ?? PLACEHOLDER;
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
