/** Finds installed packages, and reads their versions. */
import { existsSync, lstatSync, readFileSync, realpathSync, statSync } from 'node:fs';
import * as nodeModule from 'node:module';
import { basename, dirname, resolve, sep } from 'node:path';
import { attempt, ensure } from '../../helpers/values';

type PlugAndPlay = { resolveToUnqualified(name: string, importer: string): string | null };
type Manifest = Partial<
  Record<'name' | 'version', string> &
    Record<'dependencies' | 'peerDependencies' | 'optionalDependencies', object>
>;
type Needed = [name: string, folder: string];

interface Package {
  readonly name: string;
  readonly version: string;
  /** The path of its package.json. */
  readonly manifest: string;
  readonly needs: readonly string[];
  /** Whether it was installed after this process had started. */
  readonly isNew: boolean;
  needed?: Needed[];
}

const PACKAGE_NAME = /^(?:@[\w.-]+\/)?\w[\w.-]*(?=\/|$)/;
const utf8 = new TextDecoder();
/** The packages that were installed before this process started. Node loads each once, so each is read once. */
const settled = new Map<string, Package>();

/** By the time of the last change, which no tool can set back. */
export function isNewerThanProcess(file: string): boolean {
  return !attempt(() => statSync(file).ctimeMs <= performance.timeOrigin);
}

export function packageNameIn(request: string): string | undefined {
  return PACKAGE_NAME.exec(request)?.[0];
}

/** Looks at each place once, since many packages need the same others. */
export class Packages {
  readonly #searched = new Map<string, string[]>();
  readonly #real = new Map<string, string>();

  /** Gives `undefined` if the folder has no package with a version. */
  read(folder: string): Package | undefined {
    if (settled.has(folder)) return settled.get(folder);
    const manifest = `${folder}${sep}package.json`;
    const fields = Object(
      attempt(() => JSON.parse(utf8.decode(readFileSync(manifest)))),
    ) as Manifest;
    const { name = basename(folder), version } = fields;
    if (!version) return undefined;
    const { dependencies, peerDependencies, optionalDependencies } = fields;
    const needs = Object.keys({ ...dependencies, ...peerDependencies, ...optionalDependencies });
    const found = { name, version, manifest, needs, isNew: isNewerThanProcess(manifest) };
    if (!found.isNew) settled.set(folder, found);
    return found;
  }

  /** The name and the folder of each installed package that a package needs. */
  neededBy(found: Package): Needed[] {
    return (found.needed ??= found.needs.flatMap((name): Needed[] => {
      const folder = this.find(name, found.manifest);
      return folder ? [[name, folder]] : [];
    }));
  }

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
