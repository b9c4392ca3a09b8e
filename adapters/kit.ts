import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { InstalledBundler, KitBundler } from '../core/testing/bundler';
import { rspackCommand } from './rspack/command';
import { rspackKit } from './rspack/kit';
import { webpackCommand } from './webpack/command';
import { webpackKit } from './webpack/kit';

export const conventions = { webpack: webpackCommand, rspack: rspackCommand };

/** Both bundlers' plugins for Module Federation, and those of `@module-federation/enhanced`. */
const FEDERATION = /^(\w*ModuleFederation|Container(Reference)?|(Consume|Provide)?Shared?)Plugin/;

type Exports = KitBundler['exports'];

/** Looks in the working directory first, then beside this package. */
export function findBundler(packageName: string): InstalledBundler | undefined {
  for (const from of [join(process.cwd(), 'index.js'), import.meta.url]) {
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

export function loadBundler(path: string): KitBundler {
  const loaded = requireAnyFormat(path) as Exports & { rspack?: Exports };
  const exports = loaded.rspack ?? loaded;
  return exports.rspackVersion ? rspackKit(exports) : webpackKit(exports);
}

function requireAnyFormat(path: string): unknown {
  try {
    return createRequire(path)(path);
  } catch {
    // Jest's own `require` cannot load rspack 2, which is an ES module.
    return process.getBuiltinModule('node:module').createRequire(path)(path);
  }
}
