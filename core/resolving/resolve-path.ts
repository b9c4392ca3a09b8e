import { resolve } from 'node:path';
import { promisify } from 'node:util';
import type { Dependency } from '../bundler/dependencies';
import type { NativeResolver } from '../bundler/native';
import { splitRequest } from '../bundler/request';
import type { Resolve, Resolved } from '../bundler/wrap-resolve';
import { describe, problem } from '../helpers/errors';
import { externalOf, type Import } from './externals';
import { anyFileIn, type ImportRedirector } from './redirector';

/** The instance that asks. */
export interface ResolvingPlugin {
  readonly name: string;
  readonly context: string;
  readonly redirector: ImportRedirector;
  resolver(options?: object): NativeResolver;
  /** Gets each path that the answer depends on. */
  declare(dependency: Dependency): void;
}

/** Where an import goes: out of the bundle, to a virtual module, or to the resolver. */
type Route = 'external' | 'virtual' | { readonly from: string; readonly request: string };

/** The file that an `import` of the request from the folder would get. */
export async function resolvePath(
  plugin: ResolvingPlugin,
  request: string,
  folder?: string,
): Promise<string | undefined> {
  const { sought } = plugin.redirector;
  const route = await routeOf(plugin, 'resolvePath', request, folder);
  if (typeof route === 'string') return undefined;
  const { head, loaders, path } = splitRequest(route.request);
  const find = async (dependencyType: string): Promise<string | undefined> => {
    const plain = route.request.slice(head.length + loaders.length);
    const resolving = getResolve(plugin, { dependencyType })(route.from, plain) as Promise<
      string | false
    >;
    const resource = await resolving.catch(() => undefined);
    return resource ? splitRequest(resource).path : undefined;
  };
  const file = await find('esm');
  if (sought && file && file !== ((await find('commonjs')) ?? file))
    sought.set(file, { from: route.from, request: path });
  return file;
}

export async function isExternal(
  plugin: ResolvingPlugin,
  request: string,
  folder?: string,
): Promise<boolean> {
  return (await routeOf(plugin, 'isExternal', request, folder)) === 'external';
}

async function routeOf(
  plugin: ResolvingPlugin,
  method: string,
  given: string,
  folder = '.',
): Promise<Route> {
  const { name, context, redirector } = plugin;
  for (const text of [given, folder]) {
    if (typeof text === 'string' && text !== '') continue;
    throw problem(name, `${method}() got ${describe(text)}. Pass a request, and a folder or none.`);
  }
  const from = resolve(context, folder);
  // Only after an await, since during `setup` the compiler is still being made and has no resolver.
  const redirection = (await redirector.redirectFrom(from, given)) ?? { request: given };
  if (!('request' in redirection)) return 'file' in redirection ? 'virtual' : 'external';
  const { request } = redirection;
  const found: Import = {
    request,
    context: from,
    dependencyType: 'esm',
    contextInfo: { issuer: anyFileIn(from), issuerLayer: null },
    getResolve: (options) => getResolve(plugin, options),
  };
  const [value] = await externalOf(redirector.externals(), found);
  return value === undefined ? { from, request } : 'external';
}

/** Works like that of a loader's context, and declares the paths that it tries. */
function getResolve({ resolver, declare }: ResolvingPlugin, options?: object): Resolve {
  const find = (folder: string, request: string, callback: Resolved): void => {
    const tried = { fileDependencies: new Set<string>(), missingDependencies: new Set<string>() };
    resolver(options).resolve({}, folder, request, tried, (...result) => {
      for (const path of tried.fileDependencies) declare({ path, kind: 'file' });
      for (const path of tried.missingDependencies) declare({ path, kind: 'missing' });
      callback(...result);
    });
  };
  return (folder, request, callback) =>
    callback ? find(folder, request, callback) : promisify(find)(folder, request);
}
