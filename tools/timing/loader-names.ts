import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { packageOf } from '../../core/helpers/package-of';
import type { NativeLoader } from '../../core/bundler/native';
import { ensure } from '../../core/helpers/values';
import { pluginBehind } from './bundlers';

/** Parts of a path that say nothing of a loader. */
const GENERIC = /^(index|main|loaders?|lib|dist|src|build|cjs|esm?)$/;

/** Names loaders by their plugin or package, and by their file where that is not enough. */
export class LoaderNames {
  readonly #byPath = new Map<string, string>();
  readonly #rows = new Map<string, string>();
  /** Each row's package or file name, and the rows that have each of those. */
  readonly #short = new Map<string, string>();
  readonly #sharing = new Map<string, Set<string>>();

  constructor(private readonly context: string) {}

  /** The plugin that it works for, if it is a Ploadin or a loader that many plugins share. */
  ownerOf(loader: NativeLoader): string | undefined {
    const { ploadin } = Object(loader.options) as { ploadin?: { name?: unknown } };
    const name = ploadin?.name ?? pluginBehind(loader);
    return typeof name === 'string' ? name : undefined;
  }

  /** A name that no other loader has. */
  rowOf(loader: NativeLoader): string {
    return ensure(this.#rows, loader.path, () => {
      const { path } = loader;
      const short = this.packageOf(loader);
      const isProjects = short === basename(path) && !path.includes('node_modules');
      if (!isAbsolute(path) || (!isProjects && short.includes('loader'))) return short;
      const parts = path.replace(/(\.\w+)+$/, '').split(/[\\/]/);
      const inPackage = parts.slice(parts.lastIndexOf(basename(short)) + 1);
      const part = inPackage.findLast((it) => !GENERIC.test(it));
      // A loader that a framework brings along has a name of its own.
      const isNamed = !isProjects && part?.endsWith('-loader');
      const inShort = [short, ...(part ? [part] : [])].join('/');
      const row = isProjects
        ? relative(this.context, path).replaceAll(sep, '/')
        : isNamed
          ? part!
          : inShort;
      ensure(this.#sharing, short, () => new Set()).add(row);
      if (!isNamed && (isProjects || !part?.endsWith('Loader'))) this.#short.set(row, short);
      return row;
    });
  }

  /** What a row is called, given the loaders that have been seen. */
  shortest(row: string): string {
    const short = this.#short.get(row);
    return short && this.#sharing.get(short)!.size === 1 ? short : row;
  }

  packageOf({ path }: NativeLoader): string {
    return ensure(this.#byPath, path, () => {
      const installed = packageOf(path);
      if (installed) return installed;
      // A request that is not resolved yet, as it stands in a rule.
      if (!/^(\.|\/|[a-z]:[\\/])/i.test(path)) return path;
      return this.#linkedPackage(dirname(path)) ?? basename(path);
    });
  }

  /** A package of a workspace lies outside `node_modules`, and beside the project. */
  #linkedPackage(folder: string): string | undefined {
    const isProject = (path: string): boolean => (this.context + sep).startsWith(join(path, sep));
    for (; !isProject(folder) && folder !== dirname(folder); folder = dirname(folder)) {
      const manifest = join(folder, 'package.json');
      if (!existsSync(manifest)) continue;
      try {
        return (JSON.parse(readFileSync(manifest, 'utf8')) as { name?: string }).name;
      } catch {
        return undefined;
      }
    }
    return undefined;
  }
}
