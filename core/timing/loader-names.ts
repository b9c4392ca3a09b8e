import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import type { HostLoader } from '../bundler/host';
import { ensure } from '../helpers/values';

/** Names loaders by their package, or by their file if they are the project's own. */
export class LoaderNames {
  readonly #byPath = new Map<string, string>();

  constructor(private readonly context: string) {}

  /** The class's name, if the loader is a Ploadin. */
  classOf({ options }: HostLoader): string | undefined {
    const name = (options as { ploadin?: { name?: unknown } } | undefined)?.ploadin?.name;
    return typeof name === 'string' ? name : undefined;
  }

  packageOf({ path }: HostLoader): string {
    return ensure(this.#byPath, path, () => {
      const installed = /.*[\\/]node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)/.exec(path)?.[1];
      if (installed) return installed.replace('\\', '/');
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
