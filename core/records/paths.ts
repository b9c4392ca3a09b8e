import nodePath, { type PlatformPath } from 'node:path';

/** No stored path starts with this. */
const ID = './/';

/** A virtual module's id as records store it, so that it is never taken for a path. */
export function toStoredId(id: string): string {
  return id.startsWith('./') ? ID + id : id;
}

/** A module's path as records store it: from the context, so that the project can be moved. */
export function toStoredPath(context: string, path: string, on: PlatformPath = nodePath): string {
  if (on.sep === '/' && path.startsWith(`${context}/`)) return `.${path.slice(context.length)}`;
  if (!on.isAbsolute(path)) return path;
  // On Windows, no relative path leads to another drive or network share.
  const rootOf = (it: string): string => on.parse(on.resolve(it)).root.toLowerCase();
  if (rootOf(path) !== rootOf(context)) return path;
  return `./${on.relative(context, path).replaceAll(on.sep, '/')}`;
}

export function fromStoredPath(context: string, path: string, on: PlatformPath = nodePath): string {
  if (!path.startsWith('./')) return path;
  if (path.startsWith(ID)) return path.slice(ID.length);
  const isPlain = on.sep === '/' && path[2] !== '.' && !context.endsWith('/');
  return isPlain ? context + path.slice(1) : on.resolve(context, path);
}
