/** Finds what the imports of a plugin's code lead to, as Node or a runner of TypeScript would. */
import { existsSync, lstatSync, realpathSync } from 'node:fs';
import * as nodeModule from 'node:module';
import { dirname, resolve, sep } from 'node:path';
import { lazy } from '../../helpers/lazy';
import { attempt, ensure } from '../../helpers/values';
import { fileOfScript } from './origins';
import type { Import } from './scan';

type PlugAndPlay = { resolveToUnqualified(name: string, importer: string): string | null };

const jiti = lazy<typeof import('jiti')>('jiti');
const PACKAGE_NAME = /^(?:@[\w.-]+\/)?\w[\w.-]*(?=\/|$)/;

export function packageNameIn(request: string): string | undefined {
  return PACKAGE_NAME.exec(request)?.[0];
}

/** Looks at each place once, since many packages need the same others. */
export class PackageFinder {
  readonly #searched = new Map<string, string[]>();
  readonly #real = new Map<string, string>();

  /** The real folder of the package that a file gets by this name. */
  find(name: string, importer: string): string | undefined {
    const { findPnpApi } = nodeModule as { findPnpApi?(path: string): PlugAndPlay | null };
    const yarn = findPnpApi?.(importer);
    if (yarn) return attempt(() => resolve(yarn.resolveToUnqualified(name, importer)!));
    for (const packages of this.#searchedFrom(dirname(importer))) {
      const place = packages + sep + name.replace('/', sep);
      const folder = ensure(this.#real, place, () => withoutLink(place));
      if (folder) return folder;
    }
    return undefined;
  }

  /** The folders of packages that exist above a folder, and then those that Node always searches. */
  #searchedFrom(folder: string): string[] {
    return ensure(this.#searched, folder, () => {
      const isRoot = dirname(folder) === folder;
      const here = isRoot
        ? (nodeModule.createRequire(`${folder}a.js`).resolve.paths('package') ?? [])
        : [`${folder}${sep}node_modules`];
      const existing = here.filter(existsSync).map((it) => realpathSync.native(it));
      return isRoot ? existing : [...existing, ...this.#searchedFrom(dirname(folder))];
    });
  }
}

/** Gives an empty text if nothing is there. */
function withoutLink(path: string): string {
  const stats = attempt(() => lstatSync(path, { throwIfNoEntry: false }));
  if (stats?.isSymbolicLink()) return attempt(() => realpathSync.native(path)) ?? '';
  return stats ? path : '';
}

/** An import that leads nowhere may be optional, or of types alone. */
export function fileOfImport({ request, isRequire }: Import, importer: string): string | undefined {
  const byNode = (): string | undefined =>
    attempt(() => nodeModule.createRequire(importer).resolve(request));
  // It knows the conditions of `import`, TypeScript's extensions and a tsconfig's paths. It takes
  // longer to load than all the rest takes to run, so Node is asked first where it can answer.
  const byJiti = (): string | undefined =>
    attempt(() => {
      const runner = jiti().createJiti(importer, { fsCache: false, tsconfigPaths: true });
      return fileOfScript(runner.esmResolve(request));
    });
  if (isRequire) return byNode() ?? (/\.[cm]?tsx?$/.test(importer) ? byJiti() : undefined);
  return request.startsWith('.') ? (byNode() ?? byJiti()) : (byJiti() ?? byNode());
}
