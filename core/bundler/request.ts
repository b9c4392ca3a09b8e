/** The syntax of a request: `name!=!-!loader!loader!path?query#fragment`. */

export interface RequestParts {
  /** The name that rules are to match, and the prefix that turns rules off. */
  readonly head: string;
  /** The loaders, each followed by its `!`. */
  readonly loaders: string;
  readonly path: string;
  /** The query and the fragment. */
  readonly suffix: string;
}

// A long path on Windows starts with `\\?\`.
const PARTS = /^((?:[^!]+!=!)?(?:-?!+)?)(.*!|)((?:\\\\\?\\)?(?:[\0\u200b].|[^?#])*)(.*)$/s;
/** How a bundler writes a `#` or a `?` that belongs to a path. */
const ESCAPE = /[\0\u200b](?=[#?])/g;

export function splitRequest(request: string): RequestParts {
  const [, head = '', loaders = '', path = '', suffix = ''] = PARTS.exec(request)!;
  return { head, loaders, path: path.replace(ESCAPE, ''), suffix };
}

/** A path for a request. The resolvers of all bundlers read the default escape. */
export function escapePath(path: string, escape = '\0'): string {
  return path.replaceAll('#', `${escape}#`);
}

/** A request that a bundler has written, with the escapes that its resolver reads. */
export function forResolver(request: string): string {
  return request.replace(ESCAPE, '\0');
}
