/**
 * If a hook throws for an import, rspack 2.3 reports that in every later build, and rspack 1.7 leaves the
 * module out in silence. So such an import leads to a module that fails, and that is never cached. rspack
 * resolves the import anew whenever it builds that module again.
 */
import type { NativeContext, NativeRequest } from '../../core/bundler/native';
import { escapePath } from '../../core/bundler/request';
import { digest } from '../../core/helpers/digest';
import { sharedByCopies } from '../../core/helpers/shared';
import type { Redirection } from '../../core/resolving/redirector';
import { pathOf } from '../shared/own-files';

const errors = sharedByCopies('failedImports', () => new Map<string, unknown>());

export function redirectToFailure(found: NativeRequest, error: unknown): Redirection {
  const id = digest(String(error));
  const loader = escapePath(pathOf('failed-import'));
  errors.set(id, error);
  found.request = `!!${loader}!${loader}?${id}`;
  return { file: loader };
}

export function fail(context: NativeContext): never {
  context.cacheable(false);
  throw errors.get(context.resourceQuery.slice(1));
}
