import type { NativeCompiler } from '../../core/bundler/native';
import { splitRequest } from '../../core/bundler/request';
import { SCHEME } from '../../core/virtual/id';

/**
 * A request with a scheme meets no resolver, and may be answered with any path. So nothing has to
 * be on disk. `escape` is what the bundler puts before a `#` that belongs to a path.
 */
export function placeVirtualModules(
  compiler: NativeCompiler,
  fileOf: (address: string) => string | undefined,
  escape: string,
): void {
  compiler.hooks.normalModuleFactory.tap('ploadin', ({ hooks }) => {
    hooks.resolveForScheme.for(SCHEME).tap('ploadin', (found) => {
      const { path: address, suffix } = splitRequest(found.resource as string);
      const path = fileOf(address);
      if (path === undefined) return undefined;
      const [query = ''] = suffix.split('#');
      const place = { path, query, fragment: suffix.slice(query.length) };
      Object.assign(found, place, { resource: path.replace(/[#?]/g, `${escape}$&`) + suffix });
      // What webpack's resolver would have left for plugins, such as those of Next.js.
      if (found.data) Object.assign(found.data, place);
      return true;
    });
  });
}
