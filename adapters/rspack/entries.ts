import { beforeEachBuild, FIRST, LAST } from '../../core/bundler/hooks';
import type { RspackCompiler } from './types';

type Entries = Record<string, { readonly import?: string[]; readonly dependOn?: unknown }>;

/**
 * rspack 1.7 also starts a global entry in an entry with `dependOn`, which lacks its module. So
 * where there may be one, the requests go into the other entries of the config.
 */
export function entryAdder(
  compiler: RspackCompiler,
  isVersion2: boolean,
): (request: string) => void {
  const requests: string[] = [];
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
    compiler.options.entry =
      typeof entry === 'function'
        ? async () => startingWith(first, await entry())
        : startingWith(first, entry);
  };
  return (request) => {
    if (requests.push(request) > 1) return;
    if (isVersion2) return addAsGlobal();
    compiler.hooks.afterEnvironment.tap({ name: 'ploadin', stage: LAST }, addToConfig);
    // For an instance that is applied to a finished compiler.
    beforeEachBuild(compiler, { name: 'ploadin', stage: FIRST }, addAsGlobal);
  };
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
