/**
 * rspack 1.7 and 2.3 take out the modules of an entry that has gone only after `finishMake`, and do
 * not say that there are any. So the entries that its cache may hold are kept in a file beside it.
 */
import { FIRST } from '../../core/bundler/hooks';
import type { HostCompilation, HostConnection, HostModule } from '../../core/bundler/host';
import { readCacheFile, writeCacheFile } from '../../core/helpers/cache-files';
import type { RspackCaches } from './caches';
import type { RspackCompiler } from './types';

export class DroppedEntries {
  /** The requests of the entries that have gone, for as long as their modules may linger. */
  readonly #dropped = new WeakMap<HostCompilation, ReadonlySet<string>>();
  #ofLastBuild: ReadonlySet<string> | undefined;
  #onDisk: ReadonlySet<string> = new Set();

  constructor(
    compiler: RspackCompiler,
    private readonly caches: Pick<RspackCaches, 'fileOfThisVersion'>,
  ) {
    compiler.hooks.finishMake.tap({ name: 'ploadin', stage: FIRST - 1 }, (compilation) => {
      if (!compilation.compiler.isChild()) this.#compare(compilation);
    });
    compiler.hooks.thisCompilation.tap('ploadin', (compilation) => {
      compilation.hooks.seal.tap({ name: 'ploadin', stage: FIRST }, () => {
        this.#dropped.delete(compilation);
        // Other plugins may have added entries in `finishMake`.
        this.#note(requestsOf(compilation));
      });
    });
  }

  mayLingerIn(compilation: HostCompilation): boolean {
    return this.#dropped.has(compilation);
  }

  /** The modules that the remaining entries lead to. */
  modulesOfOthers(compilation: HostCompilation): Set<HostModule> {
    const { moduleGraph } = compilation;
    const dropped = this.#dropped.get(compilation)!;
    const current = requestsOf(compilation);
    const isEntry = ({ originModule, dependency }: HostConnection): boolean =>
      !originModule &&
      (!dropped.has(dependency?.request ?? '') || current.has(dependency!.request!));
    const modules = new Set(
      [...compilation.modules].filter((it) =>
        [...moduleGraph.getIncomingConnections(it)].some(isEntry),
      ),
    );
    for (const importer of modules)
      for (const { module } of moduleGraph.getOutgoingConnections(importer))
        if (module) modules.add(module);
    return modules;
  }

  #compare(compilation: HostCompilation): void {
    const isFirst = !this.#ofLastBuild;
    if (isFirst)
      this.#onDisk = new Set(this.#file && readCacheFile(this.#file)?.split('\n').filter(Boolean));
    const current = requestsOf(compilation);
    const dropped = [...(this.#ofLastBuild ?? this.#onDisk)].filter((it) => !current.has(it));
    if (dropped.length === 0) return;
    this.#dropped.set(compilation, new Set(dropped));
    if (this.modulesOfOthers(compilation).size < compilation.modules.size) return;
    this.#dropped.delete(compilation);
    // Only now is it sure that the cache on disk has no module of a dropped entry.
    if (isFirst) this.#write(current);
  }

  #note(requests: ReadonlySet<string>): void {
    this.#ofLastBuild = requests;
    if ([...requests].some((it) => !this.#onDisk.has(it)))
      this.#write(new Set([...this.#onDisk, ...requests]));
  }

  #write(requests: ReadonlySet<string>): void {
    this.#onDisk = requests;
    if (this.#file) writeCacheFile(this.#file, [...requests].join('\n'));
  }

  get #file(): string | undefined {
    return this.caches.fileOfThisVersion('ploadin-entries');
  }
}

function requestsOf(compilation: HostCompilation): Set<string> {
  const entries = [...compilation.entries];
  return new Set(
    entries.flatMap(([, entry]) => Array.from(entry.dependencies, (it) => it.request ?? '')),
  );
}
