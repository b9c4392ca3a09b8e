import { LAST } from '../../core/bundler/hooks';
import type { WebpackCompiler } from './types';

interface Entry {
  dependencies: { readonly request?: string }[];
  readonly options: { readonly dependOn?: unknown };
}

interface Entries {
  readonly globalEntry: Entry;
  readonly entries: ReadonlyMap<string, Entry>;
  readonly moduleGraph: { getModule(dependency: object): { readonly type: string } | null };
}

/**
 * webpack 5.114 also starts a global entry in an entry with `dependOn`, which lacks its module. And it
 * makes an entry of an HTML page and of each of its stylesheets, whose scripts no page would load.
 */
export function entryAdder(compiler: WebpackCompiler): (request: string) => void {
  const requests = new Set<string | undefined>();
  const moveToEntries = ({ globalEntry, entries, moduleGraph }: Entries): void => {
    const all = [...entries.values()];
    const hasOnly = ({ dependencies }: Entry, type: RegExp): boolean =>
      dependencies.length > 0 &&
      dependencies.every((it) => type.test(moduleGraph.getModule(it)?.type ?? ''));
    const hasPages = all.some((it) => hasOnly(it, /^html/));
    const starting = all.filter(
      (it) => !it.options.dependOn && !(hasPages && hasOnly(it, /^(html|css)/)),
    );
    if (starting.length === all.length) return;
    const ours = globalEntry.dependencies.filter(({ request }) => requests.has(request));
    globalEntry.dependencies = globalEntry.dependencies.filter((it) => !ours.includes(it));
    for (const { dependencies } of starting) dependencies.unshift(...ours);
  };
  return (request) => {
    if (requests.size === 0) {
      compiler.hooks.thisCompilation.tap('ploadin', (compilation) => {
        compilation.hooks.seal.tap({ name: 'ploadin', stage: LAST }, () =>
          moveToEntries(compilation as unknown as Entries),
        );
      });
    }
    requests.add(request);
    new compiler.webpack.EntryPlugin(compiler.context, request, { name: undefined }).apply(
      compiler,
    );
  };
}
