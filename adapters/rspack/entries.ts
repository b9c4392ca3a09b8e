import type { Adapter } from '../../core/compiler/adapter';
import { problem } from '../../core/helpers/errors';
import { beforeEachBuild, FIRST, LAST } from '../../core/bundler/hooks';
import type { NativeModule } from '../../core/bundler/native';
import type { RspackCompiler } from './types';

interface ExportingGraph {
  readonly moduleGraph: { getProvidedExports(module: NativeModule): string[] | true | null };
}

type Entries = Record<string, { readonly import?: string[]; readonly dependOn?: unknown }>;

/**
 * rspack 1.7 also starts a global entry in an entry with `dependOn`, which lacks its module. So
 * where there may be one, the requests go into the other entries of the config.
 */
export function entryAdder(
  compiler: RspackCompiler,
  isVersion2: boolean,
): Pick<Adapter, 'addEntry' | 'requestsForAddedEntries'> {
  const requests: string[] = [];
  const inConfig: string[] = [];
  const addAsGlobal = (): void => {
    for (const request of requests.splice(0))
      new compiler.webpack.EntryPlugin(compiler.context, request, { name: undefined }).apply(
        compiler,
      );
  };
  const addToConfig = (): void => {
    const entry = compiler.options.entry as Entries | (() => Promise<Entries>);
    if (typeof entry !== 'function' && !Object.values(entry).some((it) => it.dependOn))
      return addAsGlobal();
    const first = requests.splice(0);
    inConfig.push(...first);
    compiler.options.entry =
      typeof entry === 'function'
        ? async () => startingWith(first, await entry())
        : startingWith(first, entry);
  };
  const addEntry: Adapter['addEntry'] = (request, plugin) => {
    guardModernModule(compiler, isVersion2, { request, plugin });
    if (requests.push(request) > 1) return;
    if (isVersion2) return addAsGlobal();
    compiler.hooks.afterEnvironment.tap({ name: 'ploadin', stage: LAST }, addToConfig);
    // For an instance that is applied to a finished compiler.
    beforeEachBuild(compiler, { name: 'ploadin', stage: FIRST }, addAsGlobal);
  };
  return { addEntry, requestsForAddedEntries: () => inConfig };
}

function startingWith(requests: readonly string[], entries: Entries): Entries {
  return Object.fromEntries(
    Object.entries(entries).map(([name, entry]) => [
      name,
      entry.dependOn
        ? entry
        : { ...entry, import: [...new Set([...requests, ...(entry.import ?? [])])] },
    ]),
  );
}

/**
 * With a second module in an entry of a "modern-module" library, rspack 1.7 writes a syntax error,
 * and rspack 2.3 exports what that module exports.
 */
function guardModernModule(
  compiler: RspackCompiler,
  isVersion2: boolean,
  { request, plugin }: { request: string; plugin: string },
): void {
  compiler.hooks.thisCompilation.tap('ploadin', (compilation) => {
    const types = compilation.outputOptions.enabledLibraryTypes as string[] | undefined;
    if (!types?.includes('modern-module')) return;
    const { moduleGraph } = compilation as unknown as ExportingGraph;
    const hasExports = (module: NativeModule): boolean =>
      [...compilation.moduleGraph.getIncomingConnections(module)].some(
        ({ originModule, dependency }) => !originModule && dependency?.request === request,
      ) && [moduleGraph.getProvidedExports(module)].flat().some((it) => typeof it === 'string');
    compilation.hooks.seal.tap('ploadin', () => {
      if (isVersion2 && ![...compilation.modules].some(hasExports)) return;
      const remedy = isVersion2 ? 'Give that module no exports, or use' : 'Use';
      const detail =
        `build.entry(${JSON.stringify(request)}) would change what this "modern-module" library ` +
        `exports. ${remedy} the library type "module".`;
      compilation.errors.push(problem(plugin, detail));
    });
  });
}
