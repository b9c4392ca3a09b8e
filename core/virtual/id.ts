/** How a virtual module's id appears in requests. */

export const SCHEME = 'virtual';
const PREFIX = `${SCHEME}:`;

/** Added to the query when a loader imports a virtual module. */
export const VERSION_PARAMETER = /[?&]ploadin=([\w-]+)$/;

export function withVersion(request: string, version: string): string {
  return `${request}${splitRequest(request)[1] ? '&' : '?'}ploadin=${version}`;
}

/** The path that the bundler sees: the id under our scheme, with request syntax escaped. */
export function toVirtualPath(id: string): string {
  // eslint-disable-next-line no-control-regex
  const escaped = id.replace(/[%!?#|\\\0-\x1f]/g, (character) => {
    return `%${character.charCodeAt(0).toString(16).padStart(2, '0')}`;
  });
  return isVirtualPath(escaped) ? escaped : PREFIX + escaped;
}

export function isVirtualPath(path: string): boolean {
  return path.startsWith(PREFIX);
}

/** The path of the resource that a request ends with, and its query. */
export function splitRequest(request: string): [path: string, query: string] {
  const resource = request.slice(request.lastIndexOf('!') + 1);
  const path = resource.replace(/[?#].*/s, '');
  return [path, resource.slice(path.length)];
}
