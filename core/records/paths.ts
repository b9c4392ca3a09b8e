import nodePath, { type PlatformPath } from 'node:path';

/** A module's path as records store it: from the context, so that the project can be moved. */
export function toStoredPath(context: string, path: string, on: PlatformPath = nodePath): string {
  if (on.sep === '/' && path.startsWith(`${context}/`)) return `.${path.slice(context.length)}`;
  return on.isAbsolute(path) ? `./${on.relative(context, path).replaceAll(on.sep, '/')}` : path;
}

export function fromStoredPath(context: string, path: string, on: PlatformPath = nodePath): string {
  if (!path.startsWith('./')) return path;
  const isPlain = on.sep === '/' && path[2] !== '.' && !context.endsWith('/');
  return isPlain ? context + path.slice(1) : on.resolve(context, path);
}
