import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { types } from 'node:util';
import { runInThisContext } from 'node:vm';
import type { BundlerName } from '../../../core/bundler/types';
import type { InstalledBundler, KitBundler } from './types';
import { isPlugAndPlay } from '../workspace/temporary';
import { rspackKit } from './rspack';
import { webpackKit } from './webpack';

export const PACKAGES: Record<BundlerName, string> = { webpack: 'webpack', rspack: '@rspack/core' };

/** Both bundlers' plugins for Module Federation, and those of `@module-federation/enhanced`. */
const FEDERATION = /^(\w*ModuleFederation|Container(Reference)?|(Consume|Provide)?Shared?)Plugin/;

type Exports = KitBundler['exports'];

/** Looks beside a config module first, then in the working directory, then beside this package. */
export function findBundler(packageName: string, module?: string): InstalledBundler | undefined {
  for (const from of [
    ...(module ? [module] : []),
    join(process.cwd(), 'index.js'),
    import.meta.url,
  ]) {
    const require = createRequire(from);
    try {
      const path = require.resolve(packageName);
      // It may be installed under an alias.
      const { name } = require(`${packageName}/package.json`) as { name: string };
      return {
        name: name.includes('rspack') ? 'rspack' : 'webpack',
        path,
        load: () => loadBundler(path),
        shapesChunks: (plugin) => FEDERATION.test(plugin),
      };
    } catch {
      continue;
    }
  }
  return undefined;
}

export async function loadBundler(path: string): Promise<KitBundler> {
  // rspack 2 is an ES module, whose imports Yarn 4 resolves only if it is imported itself.
  const found = isPlugAndPlay ? await import(pathToFileURL(path).href) : requireAnyFormat(path);
  const { default: main = found, rspack } = found as { default?: Exports; rspack?: Exports };
  const exports = rspack ?? ((main as Exports).rspack as Exports | undefined) ?? (main as Exports);
  return exports.rspackVersion ? rspackKit(exports) : webpackKit(exports);
}

function requireAnyFormat(path: string): unknown {
  try {
    return createRequire(path)(path);
  } catch {
    // Jest 29 cannot load rspack 2, so Node does, outside of the test's realm.
    acceptForeignPatterns();
    return process.getBuiltinModule('node:module').createRequire(path)(path);
  }
}

/** rspack 2 takes a RegExp that is no instance of its own realm's for a condition that all meet. */
function acceptForeignPatterns(): void {
  const outer = runInThisContext('RegExp') as RegExpConstructor;
  if (outer === RegExp) return;
  Object.defineProperty(outer, Symbol.hasInstance, {
    configurable: true,
    value(this: unknown, value: unknown): boolean {
      if (this === outer && types.isRegExp(value)) return true;
      return Function.prototype[Symbol.hasInstance].call(this, value);
    },
  });
}
