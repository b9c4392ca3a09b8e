import { LAST } from '../../core/bundler/hooks';
import type { WebpackCompiler } from './types';

interface Entry {
  dependencies: { readonly request?: string }[];
  readonly options: { readonly dependOn?: unknown };
}

interface Entries {
  readonly globalEntry: Entry;
  readonly entries: ReadonlyMap<string, Entry>;
}

/** webpack 5.114 also starts a global entry in an entry with `dependOn`, which lacks its module. */
export function entryAdder(compiler: WebpackCompiler): (request: string) => void {
  const requests = new Set<string | undefined>();
  const moveToEntries = ({ globalEntry, entries }: Entries): void => {
    if (![...entries.values()].some(({ options }) => options.dependOn)) return;
    const ours = globalEntry.dependencies.filter(({ request }) => requests.has(request));
    globalEntry.dependencies = globalEntry.dependencies.filter((it) => !ours.includes(it));
    for (const { options, dependencies } of entries.values())
      if (!options.dependOn) dependencies.unshift(...ours);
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
