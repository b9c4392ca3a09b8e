import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import MagicString from 'magic-string';
import { Ploadin, type Build, type LoaderContext, type LoaderResult } from 'ploadin';
import { SCRIPT } from './scripts.ts';

type Package = { name: string; version: string; license: string };

const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/;
const PLACEHOLDER = /\b__BUILD_INFO__\b/g;

/** Puts `info` in place of `__BUILD_INFO__`, and lists the packages that the build has loaded. */
export class InventoryPlugin extends Ploadin<Package> {
  readonly #manifests = new Map<string, Package>();
  readonly #info: object;

  constructor({ info }: { info: object }) {
    super();
    this.#info = info;
  }

  override cacheKey(): string {
    return JSON.stringify(this.#info);
  }

  override setup(build: Build<Package>): void {
    build.rule({ test: SCRIPT });
    build.onStart(() => this.#manifests.clear());
    build.onAssets(({ records, emit }) => {
      const packages = new Map(records.map(({ data }) => [`${data.name}@${data.version}`, data]));
      const sorted = [...packages.keys()].sort().map((key) => packages.get(key));
      emit('inventory.json', `${JSON.stringify(sorted, null, 2)}\n`);
    });
  }

  override loader(context: LoaderContext, content: string): LoaderResult {
    const folder = PACKAGE_FOLDER.exec(context.resourcePath)?.[0];
    if (folder) return this.#recordPackage(context, join(folder, 'package.json'));

    const code = new MagicString(content).replace(PLACEHOLDER, () => `(${this.cacheKey()})`);
    if (code.hasChanged()) return { code: code.toString(), map: code.generateMap({ hires: true }) };
  }

  #recordPackage(context: LoaderContext, manifest: string): undefined {
    context.addDependency(manifest);
    const found = this.#manifests.get(manifest) ?? readPackage(manifest);
    this.#manifests.set(manifest, found);
    this.record(context, found);
  }
}

function readPackage(manifest: string): Package {
  const {
    name,
    version,
    license = 'UNKNOWN',
  } = JSON.parse(new TextDecoder().decode(readFileSync(manifest)));
  return { name, version, license: license.type ?? license };
}
