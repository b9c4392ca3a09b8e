import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import MagicString from 'magic-string';
import { Ploadin } from 'ploadin';

const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/;
const PLACEHOLDER = /\b__BUILD_INFO__\b/g;

/** Puts `info` in place of `__BUILD_INFO__`, and lists the packages that the build has loaded. */
export class InventoryPlugin extends Ploadin {
  #manifests = new Map();

  constructor({ info }) {
    super();
    this.info = info;
  }

  cacheKey() {
    return JSON.stringify(this.info);
  }

  setup(build) {
    build.rule({ test: /\.[cm]?js$/ });
    build.onStart(() => this.#manifests.clear());
    build.onAssets(({ records, emit }) => {
      const packages = new Map(records.map(({ data }) => [`${data.name}@${data.version}`, data]));
      const sorted = [...packages.keys()].sort().map((key) => packages.get(key));
      emit('inventory.json', `${JSON.stringify(sorted, null, 2)}\n`);
    });
  }

  loader(context, content) {
    const folder = PACKAGE_FOLDER.exec(context.resourcePath)?.[0];
    if (folder) return this.#recordPackage(context, join(folder, 'package.json'));

    const code = new MagicString(content).replace(PLACEHOLDER, () => `(${this.cacheKey()})`);
    if (code.hasChanged()) return { code: code.toString(), map: code.generateMap({ hires: true }) };
  }

  #recordPackage(context, manifest) {
    context.addDependency(manifest);
    if (!this.#manifests.has(manifest)) {
      const text = new TextDecoder().decode(readFileSync(manifest));
      const { name, version, license = 'UNKNOWN' } = JSON.parse(text);
      this.#manifests.set(manifest, { name, version, license: license.type ?? license });
    }
    this.record(context, this.#manifests.get(manifest));
  }
}
